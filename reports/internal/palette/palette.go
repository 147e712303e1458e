// Package palette holds the colours that the page and QGIS share, so that their maps agree.
package palette

import (
	"fmt"
	"image/color"
	"math"
)

// Colour is written 0xRRGGBB.
type Colour uint32

// The colours of things on a map.
const (
	Ink        Colour = 0x1d2724
	White      Colour = 0xffffff
	Grey       Colour = 0x7d8683
	Land       Colour = 0xf4f2e9
	Road       Colour = 0x6f6253
	PowerLine  Colour = 0x4b4a73
	Constraint Colour = 0x55605c
	Alert      Colour = 0xc22f2f
	Heat       Colour = 0xb4451a
	Mill       Colour = 0x6b4423
	Taken      Colour = 0xb3aaa0 // fuel that the mills buy
)

// Biomass runs from little fuel to much. It is muted, so that supply areas stand out on it.
var Biomass = []Colour{0xe6ebd5, 0xcfdebb, 0xb1cba0, 0x8fb587, 0x6c9b70}

// Regret runs from a site that is nearly as good as the plan's to one that is much worse.
var Regret = []Colour{0x6a14a8, 0xc2307f, 0xec6a45, 0xf0a23c, 0xc9b45e}

// plants has no green, which is the biomass's.
var plants = []Colour{
	0x2563b0, 0xd9661a, 0x7f4db3, 0xc9344f, 0x0b8a9e, 0xb58900,
	0xcf58a3, 0x8a5632, 0x35388a, 0x3f97d6, 0x8f1f52, 0x566b7c,
}

// String is the colour as CSS and QGIS both read it.
func (c Colour) String() string { return fmt.Sprintf("#%06x", uint32(c)) }

// NRGBA is the opaque colour.
func (c Colour) NRGBA() color.NRGBA {
	return color.NRGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: 255}
}

// Series is the colour of the nth of any number of things, from 0.
func Series(n int) Colour { return plants[n%len(plants)] }

// Point is a place on the map.
type Point struct {
	X, Y float64
}

// ForPlants colours each plant. Once the colours run out, a plant takes the one that is used farthest from it.
func ForPlants(places []Point) []Colour {
	colours := make([]Colour, len(places))
	for i, place := range places {
		farthest := -1.0
		for _, colour := range plants {
			nearest := math.Inf(1)
			for j, other := range places[:i] {
				if colours[j] == colour {
					nearest = min(nearest, math.Hypot(other.X-place.X, other.Y-place.Y))
				}
			}
			if nearest > farthest {
				colours[i], farthest = colour, nearest
			}
		}
	}
	return colours
}
