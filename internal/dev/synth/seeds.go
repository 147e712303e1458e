package synth

import "testing"

// Seeds returns how many seeds a test should try: all of them, or an eighth under -short.
func Seeds(all uint64) uint64 {
	if testing.Short() {
		return (all + 7) / 8
	}
	return all
}
