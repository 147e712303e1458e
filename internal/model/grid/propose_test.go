package grid

import "testing"

func TestProposeFindsTheZoneAndACellSize(t *testing.T) {
	for _, c := range []struct {
		degrees Bounds
		crs     string
		sizeM   float64
	}{
		{Bounds{-73.5, -39.6, -70.8, -37.6}, "EPSG:32718", 1000},
		{Bounds{24.9, 60.1, 25.1, 60.2}, "EPSG:32635", 100},
		{Bounds{179.2, -17, -179.8, -16.5}, "EPSG:32760", 500},
		{Bounds{179.8, -17, -179.2, -16.5}, "EPSG:32701", 500},
	} {
		if crs, sizeM := Propose(c.degrees); crs != c.crs || sizeM != c.sizeM {
			t.Errorf("%v: got %s and %g m, want %s and %g m", c.degrees, crs, sizeM, c.crs, c.sizeM)
		}
	}
}
