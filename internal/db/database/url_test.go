package database

import (
	"strings"
	"testing"
)

func TestPasswordThatSpillsIntoOtherPartsIsRefused(t *testing.T) {
	for url, valid := range map[string]bool{
		"postgresql://me:my@s3cret@127.0.0.1/db":             false,
		"postgresql://me:my@x/s3cret@127.0.0.1/db":           false,
		"postgresql://me:123/s3cret@127.0.0.1/db":            false,
		"postgresql://me:my%40s3cret@127.0.0.1/d%40b":        true,
		"postgresql://me@127.0.0.1/db?password=my@s3cret":    true,
		"host=127.0.0.1 user=me password=a://my@s3cret@home": true,
	} {
		_, err := configure(url)
		if (err == nil) != valid || err != nil && strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%s: %v", url, err)
		}
	}
}
