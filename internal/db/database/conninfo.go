package database

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/jackc/pgx/v5"
)

// Login is what a client needs to reach the database that Locate finds.
type Login struct {
	ConnInfo string `json:"conninfo"`
	Password string `json:"password"`
}

// FindLogin reads the URL and any password file. It starts the private cluster, but connects to no other server.
func FindLogin(ctx context.Context, url string) (Login, error) {
	url, err := Locate(ctx, url)
	if err != nil {
		return Login{}, err
	}
	config, err := configure(url)
	if err != nil {
		return Login{}, err
	}
	return Login{ConnInfo(config.ConnConfig), config.ConnConfig.Password}, nil
}

// The parsed configuration keeps the effect of sslmode, but not its name.
var sslMode = regexp.MustCompile(`(?:^|[?&\s])sslmode\s*=\s*'?(disable|allow|prefer|require|verify-ca|verify-full)\b`)

// ConnInfo names the server as libpq and QGIS do. It is built from single fields, so the password cannot slip in.
func ConnInfo(config *pgx.ConnConfig) string {
	text := fmt.Sprintf("dbname=%s host=%s port=%d user=%s", quote(config.Database), quote(config.Host), config.Port, quote(config.User))
	for _, settings := range []string{config.ConnString(), "sslmode=" + os.Getenv("PGSSLMODE")} {
		if match := sslMode.FindStringSubmatch(settings); match != nil {
			return text + " sslmode=" + match[1]
		}
	}
	return text
}

func quote(value string) string {
	return "'" + strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace(value) + "'"
}
