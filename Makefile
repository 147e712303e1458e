# Stored layers are redone when the version changes, so every commit has one of its own.
COMMIT := $(shell git rev-parse --short HEAD 2>/dev/null)
VERSION ?= $(shell git describe --tags --match 'v[0-9]*' --exact-match 2>/dev/null || echo v0.1.0$(COMMIT:%=+g%))
PREFIX ?= /usr/local
DEMO_DIR ?= demo

PLUGIN := cmd/fuelshed/internal/plugin
GOLANGCI_LINT_VERSION := 2.15.0
NFPM_VERSION := 2.45.2
# Most of the linter is linters that we do not run, so optimising them only delays a new machine.
QUICK_BUILD := -ldflags='-s -w' -gcflags='github.com/...=-N -l -dwarf=false'
GO_BIN = $(or $(shell go env GOBIN),$(firstword $(subst :, ,$(shell go env GOPATH)))/bin)
STAMP = -ldflags '-s -w -X github.com/fuelshed/fuelshed/internal/base/release.Version=$(VERSION:v%=%)'
BUILD = go build $(STAMP)

export CGO_ENABLED := 0

.PHONY: build demo test test-desktop lint linter bench install package clean

build: ## Build bin/fuelshed
	$(BUILD) -o bin/fuelshed ./cmd/fuelshed

demo: build ## Install what is missing and run the synthetic region
	@scripts/setup.sh run
	bin/fuelshed demo '$(DEMO_DIR)'

test: ## Install what is missing and run the tests
	@scripts/setup.sh test
	go test ./...

test-desktop: ## Use the plugin in QGIS, and open the exports in QGIS, Chromium and LibreOffice
	@scripts/setup.sh desktop
	go test -tags desktop -run '^TestDesktop' ./reports/... ./cmd/fuelshed

lint: linter ## Lint all code, the desktop tests too
	@scripts/setup.sh lint
	flake8 --max-line-length 140 cmd reports
	mypy --config-file $(PLUGIN)/mypy.ini $(PLUGIN)/fuelshed
	'$(GO_BIN)/golangci-lint' run --allow-parallel-runners --build-tags desktop ./...

linter:
	@'$(GO_BIN)/golangci-lint' version 2>/dev/null | grep -qF '$(GOLANGCI_LINT_VERSION) ' || \
		go install $(QUICK_BUILD) github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(GOLANGCI_LINT_VERSION)

bench: ## Measure the solvers and the pipeline; pass options in BENCH_FLAGS
	@scripts/setup.sh run
	go run ./internal/dev/bench $(BENCH_FLAGS)

install: build ## Copy the program to PREFIX/bin
	@scripts/install.sh bin/fuelshed '$(DESTDIR)$(PREFIX)/bin'

package: ## Build a .deb, fuelshed.exe for Windows and the QGIS plugin's zip in dist/
	GOOS=windows $(BUILD) -trimpath -o dist/fuelshed.exe ./cmd/fuelshed
	GOOS=linux $(BUILD) -trimpath -o dist/fuelshed ./cmd/fuelshed
	for shell in bash zsh fish; do GOARCH= go run -trimpath ./cmd/fuelshed completion $$shell >dist/fuelshed.$$shell || exit; done
	GOARCH= go run $(STAMP) -trimpath ./cmd/fuelshed qgis zip -o dist/fuelshed-qgis.zip
	VERSION='$(VERSION)' ARCH=$$(go env GOARCH) GOARCH= \
		go run github.com/goreleaser/nfpm/v2/cmd/nfpm@v$(NFPM_VERSION) package --config packaging/nfpm.yaml --packager deb --target dist/

clean:
	rm -rf bin dist
