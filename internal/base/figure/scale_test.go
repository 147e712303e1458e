package figure

import (
	"fmt"
	"testing"
)

func TestNumbersReadWell(t *testing.T) {
	tenth := 0.1
	for _, c := range [][2]string{
		{Fixed(-1234567.891, 2), "−1,234,567.89"},
		{Fixed(-0.004, 2), "0.00"},
		{Fixed(999.96, 1), "1,000.0"},
		{Plain(3 * tenth), "0.3"},
		{Large(121_460_000), "121.5\u00a0million"},
		{Large(-2_345_000_001), "−2.35\u00a0billion"},
		{Large(950_000), "950,000"},
		{fmt.Sprint(Breaks(0, 250, 5)), "[50 100 150 200]"},
		{fmt.Sprint(Breaks(26.3, 38, 5)), "[28 30 32 34]"},
		{fmt.Sprint(Breaks(0, 0, 3)), "[1 2]"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
