version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - intrange
    - nilerr
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    depguard:
      rules: # what each layer may import of the project
        base:
          files: ["${base-path}/internal/base/**", "${base-path}/sql/**", "${base-path}/migrations/**", "!$test"]
          list-mode: lax
          deny: &project
            - pkg: github.com/fuelshed/fuelshed/
              desc: imports point down; see docs/architecture.md
          allow:
            - github.com/fuelshed/fuelshed/internal/base/
        model:
          files: ["${base-path}/internal/model/**", "!$test"]
          list-mode: lax
          deny: *project
          allow:
            - github.com/fuelshed/fuelshed/internal/base/
            - github.com/fuelshed/fuelshed/internal/model/
            - github.com/fuelshed/fuelshed/optimize$
        optimize:
          files: ["${base-path}/optimize/**", "!$test"]
          list-mode: lax
          deny: *project
          allow:
            - github.com/fuelshed/fuelshed/internal/base/
            - github.com/fuelshed/fuelshed/internal/model/standalone
            - github.com/fuelshed/fuelshed/optimize
        db:
          files: ["${base-path}/internal/db/**", "!$test"]
          list-mode: lax
          deny: *project
          allow:
            - github.com/fuelshed/fuelshed/internal/base/
            - github.com/fuelshed/fuelshed/internal/db/
            - github.com/fuelshed/fuelshed/internal/model/coverage
            - github.com/fuelshed/fuelshed/internal/model/grid
            - github.com/fuelshed/fuelshed/migrations
            - github.com/fuelshed/fuelshed/sql
        stages:
          files: ["${base-path}/etl/**", "${base-path}/spatial/**", "${base-path}/reports/**", "!$test"]
          list-mode: lax
          deny: *project
          allow:
            - github.com/fuelshed/fuelshed/internal/base/
            - github.com/fuelshed/fuelshed/internal/db/
            - github.com/fuelshed/fuelshed/internal/model/
            - github.com/fuelshed/fuelshed/etl/internal/
            - github.com/fuelshed/fuelshed/spatial/internal/
            - github.com/fuelshed/fuelshed/reports/internal/
            - github.com/fuelshed/fuelshed/optimize$
            - github.com/fuelshed/fuelshed/sql
        product:
          files: ["$all", "!$test", "!${base-path}/internal/dev/**"]
          deny:
            - pkg: github.com/fuelshed/fuelshed/internal/dev/
              desc: it is for tests and benchmarks only
  exclusions:
    presets:
      - std-error-handling

formatters:
  enable:
    - gofmt
    - goimports
