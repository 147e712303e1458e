package grid

import (
	"fmt"
	"math"
)

const (
	metresPerDegree = 111_320
	// A first study of this many cells runs in seconds.
	proposedCells = 30_000
)

// UTM is the EPSG code of the WGS 84 UTM zone that holds a point.
func UTM(longitude, latitude float64) int {
	code := 32601 + min(int(math.Mod(longitude+540, 360)/6), 59)
	if latitude < 0 {
		code += 100
	}
	return code
}

// Propose picks a system and a cell size for a box in degrees. XMin exceeds XMax if the box crosses longitude 180.
func Propose(degrees Bounds) (crs string, cellSizeM float64) {
	width, latitude := degrees.XMax-degrees.XMin, (degrees.YMin+degrees.YMax)/2
	if width < 0 {
		width += 360
	}
	areaM2 := width * math.Cos(latitude*math.Pi/180) * (degrees.YMax - degrees.YMin) * metresPerDegree * metresPerDegree
	for _, cellSizeM = range []float64{100, 250, 500, 1000} {
		if areaM2 <= proposedCells*cellSizeM*cellSizeM {
			break
		}
	}
	return fmt.Sprintf("EPSG:%d", UTM(degrees.XMin+width/2, latitude)), cellSizeM
}
