package tabular

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// maxTitleRows is how many rows that are not empty may stand above the header.
const maxTitleRows = 100

type axis int

const (
	notAnAxis axis = iota
	longitude
	latitude
	easting
	northing
)

var axisWords = map[string]axis{
	"lon": longitude, "long": longitude, "lng": longitude, "longitude": longitude, "longitud": longitude,
	"lat": latitude, "latitude": latitude, "latitud": latitude,
	"x": easting, "easting": easting, "east": easting, "este": easting, "xcoord": easting, "coordx": easting, "utmx": easting, "xutm": easting, "utme": easting,
	"y": northing, "northing": northing, "north": northing, "norte": northing, "ycoord": northing, "coordy": northing, "utmy": northing, "yutm": northing, "utmn": northing,
}

// ignoredWords may accompany an axis, as in "Latitude (deg)" or "Coordenada UTM Este".
var ignoredWords = []string{
	"coord", "coords", "coordinate", "coordenada", "coordenadas", "point", "punto", "utm", "wgs", "gps",
	"dd", "deg", "degrees", "grados", "dec", "decimal", "decimales", "m", "metres", "meters", "metros",
}

func axisOf(name string) axis {
	words := strings.FieldsFunc(fold(name), func(r rune) bool { return !unicode.IsLetter(r) || r == 'º' })
	qualified := slices.ContainsFunc(words, func(word string) bool { return word == "utm" || strings.HasPrefix(word, "coord") })
	words = slices.DeleteFunc(words, func(word string) bool { return slices.Contains(ignoredWords, word) })
	switch {
	case len(words) != 1:
		return notAnAxis
	case qualified && words[0] == "e":
		return easting
	case qualified && words[0] == "n":
		return northing
	}
	return axisWords[strings.TrimPrefix(words[0], "decimal")]
}

// fold drops what people do not count as a difference in a name: case, accents and spacing.
func fold(name string) string {
	plain := strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case r == '_' || r == '-':
			return ' '
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(name))
	return strings.Join(strings.Fields(plain), " ")
}

// named lists the columns that match a name, by the strictest comparison that finds any.
func (r row) named(name string) []int {
	name = trim(name)
	if found := r.where(func(text string) bool { return strings.EqualFold(text, name) }); found != nil {
		return found
	}
	name = fold(name)
	return r.where(func(text string) bool { return text != "" && fold(text) == name })
}

func (r row) where(matches func(string) bool) []int {
	var columns []int
	for i, c := range r.cells {
		if matches(c.text) {
			columns = append(columns, i)
		}
	}
	return columns
}

// tableUnder returns an empty table if the row names both coordinates (or the key), or else nil.
func (o origin) tableUnder(header row) *table {
	if o.key != nil {
		if header.where(o.key.Matches) == nil {
			return nil
		}
		return &table{origin: o, header: header}
	}
	pick := func(stated string, wanted axis) []int {
		if stated != "" {
			return header.named(stated)
		}
		return header.where(func(text string) bool { return len(text) < 80 && axisOf(text) == wanted })
	}
	pairs := [][2]axis{{longitude, latitude}, {easting, northing}}
	// A table may have both pairs. A stated crs applies to the pair that needs one.
	if o.CRS != "" && !strings.HasSuffix(o.CRS, "4326") || axisOf(o.XField) == easting || axisOf(o.YField) == northing {
		slices.Reverse(pairs)
	}
	for _, pair := range pairs {
		if xs, ys := pick(o.XField, pair[0]), pick(o.YField, pair[1]); xs != nil && ys != nil && xs[0] != ys[0] {
			return &table{origin: o, header: header, xs: xs, ys: ys}
		}
	}
	return nil
}

// noHeader shows the row that looks most like a header.
func (o origin) noHeader(top []row) error {
	if len(top) == 0 {
		return o.fault(0, "there is nothing in it", "give it a header row and a row for each point")
	}
	words := func(r row) int {
		return len(r.where(func(text string) bool { return text != "" && !strings.ContainsAny(text, "0123456789") }))
	}
	likeliest := slices.MaxFunc(top, func(a, b row) int { return words(a) - words(b) })
	if o.key != nil {
		return o.noKey(likeliest)
	}
	for _, stated := range [][2]string{{"x_field", o.XField}, {"y_field", o.YField}} {
		if stated[1] != "" && likeliest.named(stated[1]) == nil {
			return o.noColumn(likeliest, stated[0], stated[1])
		}
	}
	return o.fault(likeliest.line, "no pair of coordinate columns is among "+likeliest.list(),
		fmt.Sprintf("name the columns latitude and longitude, or x and y, or name them with x_field and y_field in %s", o.Key()))
}

func (o origin) noColumn(header row, key, name string) error {
	return o.fault(header.line, fmt.Sprintf("there is no column %s among %s", quote(name), header.list()),
		fmt.Sprintf("set %s in %s to one of them", key, o.Key()))
}

func (r row) list() string {
	var names []string
	for _, c := range r.cells {
		if len(names) == 30 {
			names = append(names, "...")
			break
		}
		if c.text != "" {
			names = append(names, quote(c.text))
		}
	}
	return strings.Join(names, ", ")
}

// uniqueNames names empty columns and numbers repeated ones. The names in given keep their spelling.
func (r row) uniqueNames(given map[int]string) []string {
	names, taken := make([]string, len(r.cells)), map[string]bool{}
	for column, name := range given {
		names[column], taken[strings.ToLower(name)] = name, true
	}
	for i, c := range r.cells {
		if names[i] != "" {
			continue
		}
		name := c.text
		if name == "" {
			name = "column"
		}
		for c.text == "" && name == "column" || taken[strings.ToLower(name)] {
			name += fmt.Sprintf("_%d", i+1)
		}
		names[i], taken[strings.ToLower(name)] = name, true
	}
	return names
}
