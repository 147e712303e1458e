package terminal

import "golang.org/x/sys/windows"

// A Windows console shows escape sequences as text until it is told to obey them.
func init() {
	var mode uint32
	if windows.GetConsoleMode(windows.Stderr, &mode) == nil {
		_ = windows.SetConsoleMode(windows.Stderr, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING)
	}
}
