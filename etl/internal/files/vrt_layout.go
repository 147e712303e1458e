package files

import (
	"encoding/xml"
	"errors"
	"image"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
)

// maxVRTDepth stops at a VRT that leads back to itself, which GDAL then refuses.
const maxVRTDepth = 8

// VRTLayout is what a band of a raster VRT is made of.
type VRTLayout struct {
	// Covered lists the pixels that some source gives. GDAL fills the rest with 0. It is nil if all are.
	Covered []image.Rectangle
	// FillsWithZero says that, besides, pixels with no data come out as 0.
	FillsWithZero bool
	// Tiles are the datasets whose values the VRT passes on unchanged, also through VRTs that declare no unit.
	Tiles []string
	// declaresUnit says that the band has one of its own.
	declaresUnit bool
}

type vrtRect struct {
	X      float64 `xml:"xOff,attr"`
	Y      float64 `xml:"yOff,attr"`
	Width  float64 `xml:"xSize,attr"`
	Height float64 `xml:"ySize,attr"`
}

func (r vrtRect) pixels() image.Rectangle {
	round := func(v float64) int { return int(math.Round(v)) }
	return image.Rect(round(r.X), round(r.Y), round(r.X+r.Width), round(r.Y+r.Height))
}

type vrtBand struct {
	Class       string `xml:"subClass,attr"`
	NoDataValue string
	ColorInterp string
	UnitType    string
	Elements    []vrtBandSource `xml:",any"`
}

type vrtBandSource struct {
	SourceFilename   *vrtName
	SourceBand       string
	SrcRect, DstRect *vrtRect
	NoData           string `xml:"NODATA"`
	ScaleRatio, LUT  string
}

// ReadVRTLayout describes a band, counted from 1. Any other file has the zero layout.
func ReadVRTLayout(file gdal.Dataset, band int) (VRTLayout, error) {
	return readVRTLayout(file.Name, file.Dir, band, 0)
}

func readVRTLayout(path, startDir string, number, depth int) (layout VRTLayout, err error) {
	if head, _ := Head(path); !IsRasterVRT(head) || depth > maxVRTDepth {
		return layout, nil
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return layout, inaccessible(err)
	}
	var vrt struct {
		Bands []vrtBand `xml:"VRTRasterBand"`
	}
	if err := newVRTDecoder(text).Decode(&vrt); err != nil {
		return layout, gdal.Unreadable(err.Error())
	}
	if number < 1 || number > len(vrt.Bands) {
		return layout, nil
	}
	band, coversAll := vrt.Bands[number-1], false
	isUnmarked := band.NoDataValue == "" && vrt.Bands[len(vrt.Bands)-1].ColorInterp != "Alpha"
	layout.FillsWithZero, layout.declaresUnit = isUnmarked && band.Class == "VRTWarpedRasterBand", band.UnitType != ""
	for _, source := range slices.DeleteFunc(band.Elements, func(e vrtBandSource) bool { return e.SourceFilename == nil }) {
		prefix, file, suffix := source.SourceFilename.locate(path, startDir)
		inner, err := readVRTLayout(file, startDir, atoi(source.SourceBand), depth+1)
		if err != nil {
			return layout, err
		}
		layout.FillsWithZero = layout.FillsWithZero || inner.FillsWithZero || isUnmarked && source.NoData != ""
		if inner.Tiles == nil || inner.declaresUnit {
			inner.Tiles = []string{prefix + file + suffix}
		}
		if band.Class+source.ScaleRatio+source.LUT == "" && atoi(source.SourceBand) == 1 {
			layout.Tiles = append(layout.Tiles, inner.Tiles...)
		}
		coversAll = coversAll || source.DstRect == nil && inner.Covered == nil
		layout.Covered = append(layout.Covered, source.place(inner.Covered)...)
	}
	if coversAll {
		layout.Covered = nil
	}
	return layout, nil
}

// place gives the VRT's pixels for those that a source covers, where nil is all of them.
func (s vrtBandSource) place(covered []image.Rectangle) (placed []image.Rectangle) {
	if s.DstRect == nil {
		return covered
	}
	to, from := *s.DstRect, s.SrcRect
	if covered == nil || from == nil {
		return []image.Rectangle{to.pixels()}
	}
	across, down := to.Width/from.Width, to.Height/from.Height
	for _, box := range covered {
		moved := vrtRect{
			X: to.X + (float64(box.Min.X)-from.X)*across, Y: to.Y + (float64(box.Min.Y)-from.Y)*down,
			Width: float64(box.Dx()) * across, Height: float64(box.Dy()) * down,
		}
		placed = append(placed, moved.pixels().Intersect(to.pixels()))
	}
	return placed
}

func atoi(text string) int {
	number, err := strconv.Atoi(strings.TrimSpace(text))
	if err != nil {
		return 1
	}
	return number
}

// ReplaceVRTSources returns a raster VRT itself or, if replace gives another file for any source, a copy in dir that reads those.
func ReplaceVRTSources(file gdal.Dataset, dir string, replace func(path string) (string, error)) (string, error) {
	return replaceVRTSources(file.Name, file.Dir, dir, replace, 0)
}

func replaceVRTSources(path, startDir, dir string, replace func(string) (string, error), depth int) (string, error) {
	if head, _ := Head(path); !IsRasterVRT(head) || depth > maxVRTDepth {
		return replace(path)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return "", inaccessible(err)
	}
	var rewritten strings.Builder
	copied, changed := int64(0), false
	err = eachVRTSource(text, func(name vrtName, from, to int64) error {
		prefix, source, suffix := name.locate(path, startDir)
		readable, err := replaceVRTSources(source, startDir, dir, replace, depth+1)
		if err != nil {
			return name.blame(err)
		}
		rewritten.Write(text[copied:from])
		rewritten.WriteString("<" + name.XMLName.Local + ` relativeToVRT="0">`)
		err = xml.EscapeText(&rewritten, []byte(prefix+readable+suffix))
		rewritten.WriteString("</" + name.XMLName.Local + ">")
		copied, changed = to, changed || readable != source
		return err
	})
	if err != nil || !changed {
		return path, err
	}
	rewritten.Write(text[copied:])
	out, err := os.CreateTemp(dir, "*.vrt")
	if err != nil {
		return "", err
	}
	_, err = out.WriteString(rewritten.String())
	return out.Name(), errors.Join(err, out.Close())
}
