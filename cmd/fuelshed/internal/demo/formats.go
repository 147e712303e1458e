package demo

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
)

// The region's frame, in WGS 84 / UTM zone 18S.
const (
	westM, southM     = 450_000, 5_600_000
	widthKM, heightKM = 100, 80

	esriProjection = `PROJCS["WGS_1984_UTM_Zone_18S",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",` +
		`SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],` +
		`PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",10000000.0],` +
		`PARAMETER["Central_Meridian",-75.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]`
)

type metres [2]int

func (p point) metres() metres {
	return metres{westM + int(math.Round(1000*p.x)), southM + int(math.Round(1000*p.y))}
}

// asciiGrid samples the centre of each square kilometre.
func asciiGrid(decimals int, valueAt func(point) float64) []byte {
	text := fmt.Appendf(nil, "ncols %d\nnrows %d\nxllcorner %d\nyllcorner %d\ncellsize 1000\nNODATA_value -9999\n", widthKM, heightKM, westM, southM)
	for row := range heightKM {
		for column := range widthKM {
			text = strconv.AppendFloat(text, valueAt(point{float64(column) + 0.5, heightKM - float64(row) - 0.5}), 'f', decimals, 64)
			text = append(text, ' ')
		}
		text[len(text)-1] = '\n'
	}
	return text
}

func pointTable(amountColumn string, places []place) []byte {
	text := fmt.Appendf(nil, "name,x,y,%s\n", amountColumn)
	for _, p := range places {
		at := p.at.metres()
		text = fmt.Appendf(text, "%s,%d,%d,%d\n", p.name, at[0], at[1], p.amount)
	}
	return text
}

type properties struct {
	Name    string  `json:"name,omitempty"`
	Surface string  `json:"surface,omitempty"`
	TaxRate float64 `json:"tax_rate,omitempty"`
	PerT    float64 `json:"per_t,omitempty"`
	PerSite int     `json:"per_site,omitempty"`
}

type feature struct {
	properties properties
	points     []point
	isPolygon  bool
}

func line(points []point, about properties) feature { return feature{about, points, false} }

func polygon(ring []point, about properties) feature {
	return feature{about, append(ring, ring[0]), true}
}

func geoJSON(features []feature) []byte {
	var text bytes.Buffer
	text.WriteString(`{"type": "FeatureCollection", "description": "Synthetic data for the Fuelshed demo",` + "\n")
	text.WriteString(`"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32718"}}, "features": [`)
	for i, f := range features {
		vertices := make([]metres, len(f.points))
		for j, p := range f.points {
			vertices[j] = p.metres()
		}
		// Neither can fail: they hold only text and finite numbers.
		about, _ := json.Marshal(f.properties)
		coordinates, _ := json.Marshal(vertices)
		geometry := fmt.Sprintf(`"LineString", "coordinates": %s`, coordinates)
		if f.isPolygon {
			geometry = fmt.Sprintf(`"Polygon", "coordinates": [%s]`, coordinates)
		}
		if i > 0 {
			text.WriteByte(',')
		}
		fmt.Fprintf(&text, "\n"+`{"type": "Feature", "properties": %s, "geometry": {"type": %s}}`, about, geometry)
	}
	text.WriteString("\n]}\n")
	return text.Bytes()
}
