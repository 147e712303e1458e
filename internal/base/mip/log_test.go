package mip

import (
	"math"
	"testing"
)

func TestBoundsAreReadFromTheLogAndNeverRoundedUp(t *testing.T) {
	none := math.NaN()
	for _, c := range []struct {
		dialect dialect
		line    string
		want    float64
	}{
		{highs{}, "Dual bound        -10562320.6242", -10562320.6242},
		{highs{}, "Dual bound        -inf", none},
		{highs{}, "Primal bound      -10562320.6242", none},
		{highs{}, "R       0       0         0   0.00%   -10816041.52  -10251615.3239     5.51%        0      0      0       203     0.8s", -10816041.53},
		{highs{}, "1203k     310      600k  41.10%   -1.25e+13  -1.2e+13     4.17%        9      3      1     9921k   300.1s", -1.26e13},
		{highs{}, "J       0       0         0   0.00%   -inf            -7056557.1968      Large        0      0      0         0     0.5s", none},
		{highs{}, "25.0% inactive integer columns, restarting", none},
		{cbc{}, "Lower bound:                    -10816041.520", -10816041.521},
		{cbc{}, "Cbc0010I After 0 nodes, 1 on tree, 1e+50 best solution, best possible -10816042 (0.60 seconds)", none},
	} {
		got, found := c.dialect.bound(c.line)
		if found == math.IsNaN(c.want) || found && math.Abs(got/c.want-1) > 1e-14 {
			t.Errorf("%s: got %v, %v; want %v", c.line, got, found, c.want)
		}
	}
}
