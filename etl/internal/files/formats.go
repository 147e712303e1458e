package files

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// Kind is which reader a file needs.
type Kind int

// The kinds of file. Either is for those that only GDAL can tell.
const (
	Either Kind = iota
	Raster
	Vector
	Tabular
)

var extensions = map[Kind][]string{
	Either:  strings.Fields(".gpkg .gdb .nc .vrt .sqlite .nc4 .h5 .hdf5 .he5 .hdf .zarr .pix .mbtiles"),
	Raster:  strings.Fields(".tif .tiff .img .bil .jp2 .hgt .bip .bsq .flt .sdat .rst .ers .grd .dem .bt .dt0 .dt1 .dt2 .grb .grb2 .grib .grib2 .kea"),
	Vector:  strings.Fields(".shp .geojson .json .kml .kmz .fgb .gml .gpx .tab .mif .dxf .dgn .osm .pbf .geojsonl .geojsons .topojson .parquet"),
	Tabular: strings.Fields(".csv .tsv .txt .xlsx .xlsm .xls .asc .dat .prn"),
}

// KindOf goes by a file's name.
func KindOf(name string) Kind {
	for kind, known := range extensions {
		if slices.Contains(known, Ext(name)) {
			return kind
		}
	}
	return Either
}

// rank says how likely a file among others is to be the layer. Beside a map, a table is most likely its legend.
type rank int

const (
	commonMap rank = iota
	otherMap
	table
	unknown
	text
	noLayer
)

var (
	commonMaps = strings.Fields(".shp .gpkg .gdb .geojson .kml .fgb .gml .tab .mif .tif .tiff .asc .img .bil .nc .vrt")
	// companions belong to a file of the same name, and may change what it holds.
	companions = strings.Fields(".shx .dbf .prj .cpg .qix .sbn .sbx .tfw .tifw .tiffw .wld .pgw .jgw .j2w .blw .hdr .aux .xml .msk .csvt " +
		".map .dat .id .ind .mid .xsd .gfs .ige .sgrd .mgrd .rdc .gri .adf")
	// unfinished are the names that browsers and copying tools give a file until it is whole.
	unfinished = strings.Fields(".part .partial .filepart .crdownload .download .aria2")
	// bystanders change nothing that is read.
	bystanders = strings.Fields(".pdf .doc .docx .rtf .odt .htm .html .md .qml .qmd .qpj .qgs .qgz .sld .lyr .lyrx .toml .ovr .rrd .clr .stx " +
		".lock .bak .tmp .log .md5 .sha256 .db .ini .gpkg-shm .gpkg-wal .gpkg-journal")
)

func rankOf(name string, exists func(name string) bool) rank {
	ext := Ext(name)
	switch {
	case slices.Contains(commonMaps, ext):
		return commonMap
	case strings.EqualFold(path.Base(name), "hdr.adf"):
		return otherMap
	case ext != ".dat" && slices.Contains(slices.Concat(companions, bystanders, unfinished), ext) || IsArchive(name) && ext != ".kmz":
		return noLayer
	case hasHeader(name, exists):
		return otherMap
	case slices.Contains([]string{".csv", ".tsv", ".xlsx", ".json"}, ext):
		return table
	case KindOf(name) == Tabular:
		return text
	case KindOf(name) != Either || slices.Contains(extensions[Either], ext):
		return otherMap
	}
	return unknown
}

// hasHeader recognises raw pixels, which may have any extension or none.
func hasHeader(name string, exists func(name string) bool) bool {
	isRaw := slices.Contains([]string{"", ".dat", ".bin", ".raw", ".envi"}, Ext(name))
	return isRaw && (exists(name+".hdr") || exists(withoutExt(name)+".hdr"))
}

// IsRawRaster reports whether a file is pixels with a header beside them, as in ENVI.
func IsRawRaster(path string) bool { return hasHeader(path, isPresent) }

func isPresent(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func withoutExt(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

// isOneDataset recognises the formats that are folders.
func isOneDataset(dir string) bool {
	return Ext(dir) == ".gdb" || Ext(dir) == ".zarr" ||
		slices.ContainsFunc([]string{"hdr.adf", ".zgroup", ".zarray"}, func(name string) bool { return isPresent(filepath.Join(dir, name)) })
}
