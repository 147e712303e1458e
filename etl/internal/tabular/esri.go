package tabular

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

const (
	esriNoData = "nodata_value"
	// esriDefaultNoData stands for no data in the copy of a grid whose header has no number for it.
	esriDefaultNoData = -1e300
)

var esriKeys = []string{"ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", esriNoData}

// EsriGrid is an Esri ASCII grid that has been scanned. GDAL must not get one unchecked: it takes a word for 0
// and any comma for a decimal mark, and lets a row that is too long run on into the next.
type EsriGrid struct {
	// Plain says that GDAL reads it correctly as it is.
	Plain bool

	origin
	text   io.ReadSeeker
	header []esriEntry
	// own is the evidence of the pixels, and wholeFile that of the header's commas too.
	own, wholeFile evidence
	hasComma       bool
	pixels         int
	// lines are those that hold pixels, and odd is the first of them that is not as wide as the grid.
	lines, odd, oddWidth int
}

type esriEntry struct {
	key   string
	value sighting
}

// SurveyEsri reads a grid to its end, and refuses one whose pixels are not those that its header promises.
func SurveyEsri(ctx context.Context, layer scenario.Layer, text io.ReadSeeker) (*EsriGrid, error) {
	g := &EsriGrid{Plain: layer.Decimal != ",", origin: origin{Layer: layer}, text: text}
	first := make([]byte, 1)
	if _, err := io.ReadFull(text, first); err != nil || isBlank(first[0]) {
		g.Plain = false
	}
	lastLine, width := 0, 0
	endLine := func() {
		if width > 0 && g.odd == 0 && width != g.count("ncols") {
			g.odd, g.oddWidth = lastLine, width
		}
	}
	err := g.eachWord(ctx, text, func(word []byte, line int) error {
		if g.pixels == 0 && g.addToHeader(string(word), line) {
			return nil
		}
		if line != lastLine {
			endLine()
			g.lines, lastLine, width = g.lines+1, line, 0
		}
		g.pixels, width = g.pixels+1, width+1
		if plain, hasPoint := isPlain(word); plain && (!hasPoint || g.own.point.text != "") {
			return nil
		}
		return g.notePixel(sighting{line, string(word)})
	})
	if err != nil {
		return nil, err
	}
	endLine()
	g.wholeFile.add(g.own)
	return g, g.checkShape()
}

// addToHeader reports whether a word is a key of the header, or the value of the last key.
func (g *EsriGrid) addToHeader(word string, line int) bool {
	if last := len(g.header) - 1; last >= 0 && g.header[last].value.text == "" {
		g.header[last].value = sighting{line, word}
		n, ok := scanNumeral(word)
		// Programs write a header with points whatever mark the pixels have, so only a comma says anything of those.
		if n.proves == ',' {
			g.wholeFile.note(n.proves, g.header[last].value)
		}
		g.Plain = g.Plain && ok && isStandard(word)
		return true
	}
	key := strings.ToLower(word)
	if key == "nodata" && g.entry(esriNoData).text == "" {
		key, g.Plain = esriNoData, false
	}
	if !slices.Contains(esriKeys, key) || g.entry(key).text != "" {
		return false
	}
	g.header = append(g.header, esriEntry{key: key})
	return true
}

func isStandard(numeral string) bool {
	_, err := strconv.ParseFloat(numeral, 64)
	return err == nil
}

func (g *EsriGrid) notePixel(seen sighting) error {
	n, ok := scanNumeral(seen.text)
	if !ok && !hasNoValue(seen.text) {
		return g.fault(seen.line, quote(seen.text)+" is neither a number nor a key of the header",
			"write one plain number for each pixel, with spaces between, and the header's NODATA_value where there is none")
	}
	g.own.note(n.proves, seen)
	g.Plain = g.Plain && ok && isStandard(seen.text)
	g.hasComma = g.hasComma || strings.Contains(seen.text, ",")
	return nil
}

func (g *EsriGrid) entry(key string) sighting {
	for _, entry := range g.header {
		if entry.key == key {
			return entry.value
		}
	}
	return sighting{}
}

// count is 0 if the header has no whole number for the key.
func (g *EsriGrid) count(key string) int {
	number, err := strconv.ParseInt(strings.TrimSuffix(g.entry(key).text, ".0"), 10, 32)
	if err != nil {
		return 0
	}
	return max(int(number), 0)
}

// checkShape allows rows to be wrapped over lines, as the format does.
func (g *EsriGrid) checkShape() error {
	const remedy = "copy or export it again"
	rows, columns := g.count("nrows"), g.count("ncols")
	switch {
	case rows == 0 || columns == 0:
		return g.fault(0, "its header does not give ncols and nrows as whole numbers", remedy)
	case g.pixels != rows*columns:
		return g.fault(0, fmt.Sprintf("it has %d values where its header gives %d rows of %d, so it may be truncated or damaged", g.pixels, rows, columns), remedy)
	case g.lines == rows && g.odd != 0:
		return g.fault(g.odd, fmt.Sprintf("this row has %d values, but ncols is %d", g.oddWidth, columns), remedy)
	}
	return nil
}

// WritePlain writes the grid again in the one spelling that GDAL reads correctly.
func (g *EsriGrid) WritePlain(ctx context.Context, to io.Writer) error {
	out := bufio.NewWriter(to)
	none, err := g.writeHeader(out)
	if err != nil {
		return err
	}
	reader, err := g.numbers("the grid", g.own, g.wholeFile)
	if err != nil {
		return err
	}
	if !g.hasComma && g.Decimal == "" {
		reader.decimal = '.'
	}
	pixel, columns := -2*len(g.header), g.count("ncols")
	err = g.eachWord(ctx, g.text, func(word []byte, line int) error {
		if pixel++; pixel <= 0 {
			return nil
		}
		value, err := reader.read(line, cell{text: string(word)})
		if err != nil {
			return err
		}
		if math.IsNaN(value) {
			value = none
		}
		end := byte(' ')
		if pixel%columns == 0 {
			end = '\n'
		}
		_, err = out.Write(append(strconv.AppendFloat(out.AvailableBuffer(), value, 'g', -1, 64), end))
		return err
	})
	if err != nil {
		return err
	}
	return out.Flush()
}

// writeHeader returns the number that stands for no data.
func (g *EsriGrid) writeHeader(out io.Writer) (none float64, err error) {
	reader, _ := g.numbers("the header", evidence{}, g.wholeFile)
	none = esriDefaultNoData
	for _, entry := range g.header {
		value, err := reader.read(entry.value.line, cell{text: entry.value.text, stored: isStandard(entry.value.text)})
		switch {
		case err != nil:
			return 0, err
		case math.IsNaN(value) && entry.key != esriNoData:
			return 0, reader.notANumber(entry.value.line, entry.value.text)
		case entry.key != esriNoData:
			fmt.Fprintln(out, entry.key, spell(value))
		case !math.IsNaN(value):
			none = value
		}
	}
	fmt.Fprintln(out, esriNoData, none)
	return none, nil
}
