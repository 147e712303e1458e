package main

import (
	"bufio"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

const (
	countryCRS                = "EPSG:32718"
	countryWest, countrySouth = 300_000, 5_300_000
)

const countryScenario = `name = "country"
[grid]
crs = "EPSG:32718"
cell_size_m = 1000
bounds = [%d, %d, %d, %d]
[layers]
biomass = { path = "stands.gpkg", field = "value", unit = "t/ha/yr" }
biomass_type = { path = "stands.gpkg", field = "kind" }
elevation = { path = "elevation.tif" }
roads = { path = "roads.gpkg" }
power_grid = { path = "power.gpkg" }
consumers = { path = "towns.gpkg", demand_field = "value" }
constraints = [
  { name = "reserves", path = "reserves.gpkg", forbids = ["siting", "harvest"] },
  { name = "stream banks", path = "streams.gpkg", forbids = ["siting", "harvest"], buffer_m = 50 },
]
[[biomass_types]]
code = 1
purchase_per_t = 10
[[biomass_types]]
code = 2
heat_gj_per_t = 12
purchase_per_t = 14
[candidates]
max_road_km = 1
max_grid_km = 10
max_slope_deg = 6
spacing_km = 10
[supply]
radius_km = 60
distance = "road"
[finance]
years = 20
discount_rate = 0.08
electricity_per_mwh = 110
heat_per_mwh = 28
[costs]
collection_per_t = 15
haul_per_t_km = 0.2
power_line_per_km = 95_000
heat_pipe_per_km = 650_000
[[plant_types]]
name = "chp-20"
power_mw = 20
hours_per_year = 7500
electric_efficiency = 0.28
heat_mwh_per_year = 80_000
investment = 70_000_000
maintenance_per_year = 3_000_000
max = %d
[optimize]
gap = 0.001
`

// country writes a synthetic square as a forest service keeps it. Its lengths are in km from the south-western corner.
type country struct {
	dir    string
	sideKM float64
	random *rand.Rand
}

type spot = complex128

func writeCountry(ctx context.Context, dir string, sideKM int) error {
	c := country{dir: dir, sideKM: float64(sideKM), random: rand.New(rand.NewPCG(1, 14))}
	for _, layer := range []struct {
		name, kind string
		draw       func(feature)
	}{
		{"stands", "POLYGON", c.stands}, {"roads", "LINESTRING", c.roads}, {"power", "LINESTRING", c.power},
		{"streams", "LINESTRING", c.streams}, {"reserves", "POLYGON", c.reserves}, {"towns", "POINT", c.towns},
	} {
		if err := c.writeVector(ctx, layer.name, layer.kind, layer.draw); err != nil {
			return err
		}
	}
	if err := c.writeElevation(ctx); err != nil {
		return err
	}
	text := fmt.Sprintf(countryScenario, countryWest, countrySouth, countryWest+1000*sideKM, countrySouth+1000*sideKM, max(sideKM*sideKM/9000, 1))
	return os.WriteFile(filepath.Join(dir, "scenario.toml"), []byte(text), 0o600)
}

// convert writes a text file, and has one of GDAL's tools make a layer of it.
func (c country) convert(ctx context.Context, name string, fill func(*bufio.Writer), command string) error {
	file, err := os.Create(filepath.Join(c.dir, name))
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	defer file.Close()
	text := bufio.NewWriter(file)
	fill(text)
	if err := text.Flush(); err != nil {
		return err
	}
	_, err = execute(ctx, c.dir, nil, strings.Fields(command)...)
	return err
}

type feature func(points []spot, value float64, kind int)

func (c country) writeVector(ctx context.Context, name, geometry string, draw func(feature)) error {
	opening, closing := geometry+"(", ")"
	if geometry == "POLYGON" {
		opening, closing = opening+"(", "))"
	}
	return c.convert(ctx, name+".csv", func(text *bufio.Writer) {
		fmt.Fprintln(text, "WKT;value;kind")
		draw(func(points []spot, value float64, kind int) {
			before := opening
			for _, p := range points {
				fmt.Fprintf(text, "%s%.1f %.1f", before, countryWest+1000*real(p), countrySouth+1000*imag(p))
				before = ","
			}
			fmt.Fprintf(text, "%s;%.3f;%d\n", closing, value, kind)
		})
	}, fmt.Sprintf("ogr2ogr -a_srs %s -nlt %s -oo KEEP_GEOM_COLUMNS=NO -oo AUTODETECT_TYPE=YES %s.gpkg %[3]s.csv", countryCRS, geometry, name))
}

// swell is a smooth field between -1 and 1, whose ups and downs are some tens of kilometres wide.
func swell(p spot) float64 {
	x, y := real(p), imag(p)
	return (math.Sin(x/7+2*math.Sin(y/19)) + math.Sin(y/5-x/23) + math.Sin((x+y)/11)) / 3
}

// stands share their winding borders, as those of a real inventory do.
func (c country) stands(add feature) {
	const sideKM, cornersPerSide = 0.5, 6
	warp := func(p spot) spot {
		x, y := real(p), imag(p)
		return p + complex(0.07*math.Sin(5*y+x)+0.012*math.Sin(41*y), 0.07*math.Sin(4*x-y)+0.012*math.Sin(37*x))
	}
	for row := range int(c.sideKM / sideKM) {
		for column := range int(c.sideKM / sideKM) {
			corner := complex(float64(column*cornersPerSide), float64(row*cornersPerSide))
			if swell(corner*sideKM/cornersPerSide) < 0.02 {
				continue
			}
			var ring []spot
			for step := range 4*cornersPerSide + 1 {
				ring = append(ring, warp(corner*sideKM/cornersPerSide))
				corner += [...]spot{1, 1i, -1, -1i, 0}[step/cornersPerSide]
			}
			add(ring, 0.7+2*c.random.Float64(), 1+c.random.IntN(2))
		}
	}
}

func (c country) jitter(km float64) spot {
	return complex(km*c.random.NormFloat64(), km*c.random.NormFloat64())
}

func (c country) winding(from, to spot, corners int, swayKM float64) []spot {
	line := []spot{from}
	for i := 1; i < corners-1; i++ {
		line = append(line, from+(to-from)*complex(float64(i)/float64(corners-1), 0)+c.jitter(swayKM))
	}
	return append(line, to)
}

// scattered gives places at random, one for so many square kilometres.
func (c country) scattered(km2Each float64) (places []spot) {
	for range int(c.sideKM * c.sideKM / km2Each) {
		places = append(places, complex(c.sideKM*c.random.Float64(), c.sideKM*c.random.Float64()))
	}
	return places
}

// roads are a lattice with gaps.
func (c country) roads(add feature) {
	const spacingKM = 1.5
	var below []spot
	for y := 0.0; y < c.sideKM; y += spacingKM {
		var row []spot
		for x := 0.0; x < c.sideKM; x += spacingKM {
			junction := complex(x, y) + c.jitter(0.25)
			if len(row) > 0 && c.random.Float64() < 0.85 {
				add(c.winding(row[len(row)-1], junction, 12, 0.02), 0, 0)
			}
			if below != nil && c.random.Float64() < 0.85 {
				add(c.winding(below[len(row)], junction, 12, 0.02), 0, 0)
			}
			row = append(row, junction)
		}
		below = row
	}
}

func (c country) power(add feature) {
	for y := 15.0; y < c.sideKM; y += 30 {
		add(c.winding(complex(0, y), complex(c.sideKM, y), int(c.sideKM/5), 1), 0, 0)
	}
}

func (c country) streams(add feature) {
	for _, spring := range c.scattered(10) {
		add(c.winding(spring, spring+c.jitter(2), 30, 0.02), 0, 0)
	}
}

func (c country) reserves(add feature) {
	const corners = 200
	for _, middle := range c.scattered(200) {
		var ring []spot
		radiusKM := math.Exp(0.8 * c.random.NormFloat64())
		for corner := range corners {
			sin, cos := math.Sincos(2 * math.Pi * float64(corner) / corners)
			ring = append(ring, middle+complex(cos, sin)*complex(radiusKM*(0.8+0.2*c.random.Float64()), 0))
		}
		add(append(ring, ring[0]), 0, 0)
	}
}

func (c country) towns(add feature) {
	for _, town := range c.scattered(250) {
		add([]spot{town}, 8000*math.Exp(1.3*c.random.NormFloat64()), 0)
	}
}

func (c country) writeElevation(ctx context.Context) error {
	pixels := int(10 * c.sideKM)
	return c.convert(ctx, "elevation.asc", func(text *bufio.Writer) {
		fmt.Fprintf(text, "ncols %d\nnrows %[1]d\nxllcorner %d\nyllcorner %d\ncellsize 100\n", pixels, countryWest, countrySouth)
		for row := range pixels {
			for column := range pixels {
				fmt.Fprint(text, int(1200+500*swell(complex(float64(row)/4, float64(column)/4))), " ")
			}
			fmt.Fprintln(text)
		}
	}, "gdal_translate -q -ot Int16 -co TILED=YES -co COMPRESS=DEFLATE -a_srs "+countryCRS+" elevation.asc elevation.tif")
}
