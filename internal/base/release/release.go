// Package release names the build.
package release

// Version is set by the linker.
var Version = "dev"
