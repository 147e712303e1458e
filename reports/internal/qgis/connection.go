package qgis

import (
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/internal/db/database"
	"github.com/fuelshed/fuelshed/reports/internal/published"
)

func databaseSource(study *published.Study) source {
	config := study.Tx.Conn().Config()
	server := database.ConnInfo(config)
	return source{provider: "postgres", hasPassfile: strings.Contains(config.ConnString(), "passfile="), address: func(t table) string {
		return fmt.Sprintf("%s key='fid' srid=%d type=%s checkPrimaryKeyUnicity='0' table=%s (geom)",
			server, study.Grid.SRID, t.GeometryType, pgx.Identifier{study.Name, t.name}.Sanitize())
	}}
}
