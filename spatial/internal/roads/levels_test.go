package roads

import "testing"

func TestRoadsOnDifferentLevelsMeetOnlyAtTheirEnds(t *testing.T) {
	road := func(level float64, xy ...float64) Line {
		line := Line{Level: level}
		for i := 0; i < len(xy); i += 2 {
			line.Points = append(line.Points, Point{X: xy[i], Y: xy[i+1]})
		}
		return line
	}
	below := road(0, 0, -5000, 0, 0, 0, 5000)
	for name, c := range map[string]struct {
		lines  []Line
		joined bool
	}{
		"a crossing":                          {[]Line{road(0, -5000, 10, 5000, 10)}, true},
		"a long bridge":                       {[]Line{road(1, -5000, 10, 5000, 10)}, false},
		"a tunnel with a vertex in common":    {[]Line{road(-1, -5000, 0, 0, 0, 5000, 0)}, false},
		"a short bridge between two roads":    {[]Line{road(0, -5000, 9, -15, 9), road(1, -15, 9, 15, 9), road(0, 15, 9, 5000, 9)}, false},
		"a bridge that passes the road's end": {[]Line{road(1, -5000, 5030, 5000, 5030)}, false},
		"a bridge from the road's end":        {[]Line{road(1, 0, 5000, 5000, 5000)}, true},
		"a bridge from the road's side":       {[]Line{road(1, 0, 2000, 5000, 2000)}, true},
		"a bridge that stops just short":      {[]Line{road(1, 20, 2000, 5000, 2000)}, true},
		"a ramp up to a bridge":               {[]Line{road(1, -5000, 10, 900, 10, 5000, 10), road(0, 0, 900, 900, 10)}, true},
	} {
		if islands := join(append(c.lines, below), 100).Islands; (len(islands) == 0) != c.joined {
			t.Errorf("%s leaves %d islands", name, len(islands))
		}
	}
}
