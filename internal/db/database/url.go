package database

import (
	"net/url"
	"strings"
)

// WithPassword returns the URL with the password written into it, in place of the name of a password file.
func WithPassword(address string) (string, error) {
	config, err := configure(address)
	if err != nil {
		return "", err
	}
	if !strings.HasPrefix(address, "postgres") || config.ConnConfig.Password == "" {
		return address, nil
	}
	parsed, err := url.Parse(address)
	if err != nil {
		return address, nil //nolint:nilerr // A form that only libpq and pgx read is left as it is.
	}
	parsed.User = url.UserPassword(config.ConnConfig.User, config.ConnConfig.Password)
	query := parsed.Query()
	query.Del("passfile")
	parsed.RawQuery = strings.ReplaceAll(query.Encode(), "+", "%20")
	return parsed.String(), nil
}
