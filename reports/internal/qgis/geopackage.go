package qgis

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/atomicfile"
	"github.com/fuelshed/fuelshed/internal/base/process"
	"github.com/fuelshed/fuelshed/reports/internal/published"
	"github.com/fuelshed/fuelshed/sql"
)

// WriteGeoPackage writes every layer with its styles, and a project that finds them in a file of the name given.
// GDAL reads copies of the tables, not the database, so it sees this transaction's rows and needs no password.
func WriteGeoPackage(ctx context.Context, study *published.Study, fileName string, w io.Writer) error {
	a, err := readExportData(ctx, study)
	if err != nil {
		return err
	}
	dir, remove, err := process.Scratch()
	if err != nil {
		return err
	}
	defer remove()
	if err := a.stage(ctx, dir, fileName); err != nil {
		return err
	}
	if err := runGDAL(ctx, dir, "ogr2ogr", "-f", "GPKG", "-gt", "unlimited", "-lco", "GEOMETRY_NAME=geom",
		"--config", "OGR_CSV_MAX_LINE_SIZE", "-1", "layers.gpkg", "layers.vrt"); err != nil {
		return err
	}
	// QGIS keeps projects in a table that the GeoPackage does not list, which ogr2ogr cannot make.
	if err := runGDAL(ctx, dir, "ogrinfo", "-q", "-sql", "@project.sql", "layers.gpkg"); err != nil {
		return err
	}
	packed, err := os.Open(filepath.Join(dir, "layers.gpkg"))
	if err != nil {
		return err
	}
	defer packed.Close()
	_, err = io.Copy(w, packed)
	return err
}

// stage writes each table as CSV, a VRT file that gives them their types, and the statement that adds the project.
func (a *exportData) stage(ctx context.Context, dir, fileName string) error {
	index := tag("OGRVRTDataSource", nil)
	for _, name := range slices.Sorted(maps.Keys(a.tables)) {
		t := a.tables[name]
		err := atomicfile.Write(filepath.Join(dir, name+".csv"), func(w io.Writer) error {
			_, err := a.study.Tx.Conn().PgConn().CopyTo(ctx, w, t.CSVSQL)
			return err
		})
		if err != nil {
			return fmt.Errorf("copy %s: %w", name, err)
		}
		index.children = append(index.children, a.spatialLayer(t))
	}
	styles, stylesLayer := a.stylesTable()
	index.children = append(index.children, stylesLayer)

	var project bytes.Buffer
	here := source{provider: "ogr", address: func(t table) string { return "./" + fileName + "|layername=" + t.name }}
	if err := a.writeProject(&project, here); err != nil {
		return err
	}
	addProject := fmt.Appendf(nil, sql.Text("reports/geopackage_project"), a.study.Name, project.Bytes())
	return errors.Join(
		os.WriteFile(filepath.Join(dir, "layer_styles.csv"), styles, 0o600),
		os.WriteFile(filepath.Join(dir, "layers.vrt"), index.bytes(), 0o600),
		os.WriteFile(filepath.Join(dir, "project.sql"), addProject, 0o600))
}

func (a *exportData) spatialLayer(t table) element {
	crs := a.study.CRS.WKT
	if crs == "" {
		crs = a.study.CRS.Proj
	}
	layer := csvLayer(t.name, t.Columns, t.Types)
	layer.children = append(layer.children,
		tag("OpenOptions", nil, element{name: "OOI", attrs: attrs{"key": "EMPTY_STRING_AS_NULL"}, text: "YES"}),
		tag("Metadata", nil, element{name: "MDI", attrs: attrs{"key": "DESCRIPTION"}, text: t.Comment}),
		textTag("GeometryType", "wkb"+t.GeometryType),
		textTag("LayerSRS", crs),
		tag("GeometryField", attrs{"encoding": "WKB", "field": "geom"}))
	return layer
}

// fieldTypes gives GDAL's name for each of PostgreSQL's types. Any other is text.
var fieldTypes = map[string]attrs{
	"boolean":          {"type": "Integer", "subtype": "Boolean"},
	"integer":          {"type": "Integer"},
	"bigint":           {"type": "Integer64"},
	"real":             {"type": "Real"},
	"double precision": {"type": "Real"},
}

func csvLayer(name string, columns, types []string) element {
	layer := tag("OGRVRTLayer", attrs{"name": name}, textTag("SrcDataSource", name+".csv"))
	for i, column := range columns {
		if column != "geom" {
			field := attrs{"name": column, "type": "String"}
			maps.Copy(field, fieldTypes[types[i]])
			layer.children = append(layer.children, tag("Field", field))
		}
	}
	return layer
}

// stylesTable has the columns that QGIS gives a GeoPackage's layer_styles, so that users can add their own.
func (a *exportData) stylesTable() (content []byte, layer element) {
	columns := []string{
		"useAsDefault", "f_table_catalog", "f_table_schema", "f_table_name", "f_geometry_column",
		"styleName", "styleQML", "styleSLD", "description", "owner", "ui", "update_time",
	}
	types := make([]string, len(columns))
	types[0] = "boolean"
	records := [][]string{columns}
	for _, s := range stylesOf(a.groups) {
		records = append(records, []string{flag(s.isDefault), "", "", s.table, "geom", s.name, s.qml, "", s.name, "", "", ""})
	}
	var out bytes.Buffer
	_ = csv.NewWriter(&out).WriteAll(records)
	return out.Bytes(), csvLayer("layer_styles", columns, types)
}

// runGDAL fails on a reported error too, since GDAL's tools can report one and still exit with 0.
func runGDAL(ctx context.Context, dir, program string, args ...string) error {
	cmd := process.Command(ctx, program, args...)
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, exec.ErrNotFound):
		return fmt.Errorf("a GeoPackage is written by GDAL's %s, which is not on the PATH; install GDAL", program)
	case err != nil || bytes.Contains(output, []byte("ERROR")):
		return errors.Join(fmt.Errorf("%s could not write the GeoPackage: %s", program, bytes.TrimSpace(output)), err)
	}
	return nil
}
