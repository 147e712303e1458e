package scenario

import _ "embed"

//go:embed template.toml
var template string

// Template is a commented scenario to start from.
func Template() []byte { return []byte(template) }
