package main

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
)

func TestACallerGetsProgressFaultsAndLayersAsJSON(t *testing.T) {
	testdb.SkipIfShort(t)
	v := testplace.NewValley(t)
	run := onValley(v, exitDone, "run", "--json-progress")
	refused := onValley(v, exitBadInput, "run", "--json-progress", "--set", "finance.discount_rate=8")
	run.remarks(`{"event":"stage","text":"Solving"}`, `{"event":"step"`, `{"event":"note"`)
	refused.remarks(`{"event":"fault","text":"`, "write 0.08 for 8%")
	for line := range strings.Lines(run.stderr + refused.stderr) {
		if !json.Valid([]byte(line)) {
			t.Errorf("%q is not JSON", line)
		}
	}

	var login struct{ ConnInfo, Password string }
	v.Must(json.Unmarshal([]byte(invoke(t, exitDone, "qgis", "login", "--database", v.URL).stdout), &login))
	listed := invoke(t, exitDone, "qgis", "layers", v.Path, "--database", v.URL)
	listed.results(`"name":"valley"`, `"table":"plants"`, `"source":"`+login.ConnInfo, "renderer-v2")
	password := v.Pool.Config().ConnConfig.Password
	if login.Password != password || password != "" && strings.Contains(listed.stdout, password) {
		t.Error("the password must be in the login, and only there")
	}
}
