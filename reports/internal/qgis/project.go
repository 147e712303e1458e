package qgis

import (
	"archive/zip"
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/reports/internal/published"
)

// source says where QGIS finds the tables.
type source struct {
	provider string
	address  func(table) string
	// hasPassfile is true of the private cluster, whose password QGIS cannot find without the plugin.
	hasPassfile bool
}

// WriteProject writes a .qgz whose layers read the database, so that it shows each new run.
func WriteProject(ctx context.Context, study *published.Study, w io.Writer) error {
	a, err := readExportData(ctx, study)
	if err != nil {
		return err
	}
	return a.writeProject(w, databaseSource(study))
}

func (a *exportData) writeProject(w io.Writer, from source) error {
	archive := zip.NewWriter(w)
	file, err := archive.CreateHeader(&zip.FileHeader{Name: a.study.Name + ".qgs", Method: zip.Deflate, Modified: time.Now()})
	if err != nil {
		return err
	}
	if _, err := file.Write(a.project(from).bytes()); err != nil {
		return err
	}
	return archive.Close()
}

func (a *exportData) project(from source) element {
	tree, layers := tag("layer-tree-group", nil), tag("projectlayers", nil)
	for _, g := range a.groups {
		branch := tag("layer-tree-group", attrs{"name": g.title, "checked": "Qt::Checked", "expanded": "1"})
		for _, l := range g.layers {
			t := a.tables[l.table]
			// QGIS replaces an id of ten characters or fewer.
			id := fmt.Sprintf("fuelshed_%s_%d", l.table, len(layers.children))
			checked := "Qt::Unchecked"
			if l.isTicked(t) {
				checked = "Qt::Checked"
			}
			branch.children = append(branch.children, tag("layer-tree-layer", attrs{
				"id": id, "name": l.title, "providerKey": from.provider, "source": from.address(t),
				"checked": checked, "expanded": flag(checked == "Qt::Checked" && !t.empty),
			}))
			layers.children = append(layers.children, a.mapLayer(id, l, from))
		}
		tree.children = append(tree.children, branch)
	}
	view := withMargin(a.study.Extent)
	corners := attrs{"xmin": number(view.XMin), "ymin": number(view.YMin), "xmax": number(view.XMax), "ymax": number(view.YMax)}
	extent := tag("extent", nil)
	for _, corner := range []string{"xmin", "ymin", "xmax", "ymax"} {
		extent.children = append(extent.children, textTag(corner, corners[corner]))
	}
	return tag("qgis", attrs{"version": formatVersion, "projectname": a.study.Name},
		textTag("title", a.study.Name),
		tag("projectCrs", nil, a.crs()),
		tree,
		tag("mapcanvas", attrs{"name": "theMapCanvas"}, textTag("units", "meters"), extent, tag("destinationsrs", nil, a.crs())),
		layers,
		tag("properties", nil,
			from.pluginLogins(),
			tag("SpatialRefSys", nil, element{name: "ProjectionsEnabled", attrs: attrs{"type": "int"}, text: "1"}),
			tag("Paths", nil, element{name: "Absolute", attrs: attrs{"type": "bool"}, text: "false"})),
		tag("ProjectViewSettings", nil, tag("DefaultViewExtent", corners, a.crs())),
	)
}

// pluginLogins lists the databases that the plugin logs in to as the project opens. A slash is the program's default.
func (s source) pluginLogins() element {
	connections := tag("connections", attrs{"type": "QStringList"})
	if s.hasPassfile {
		connections.children = []element{textTag("value", "/")}
	}
	return tag("fuelshed", nil, connections)
}

func (l layer) isTicked(t table) bool {
	return l.show == shown || l.show == shownUnlessEmpty && !t.empty
}

// mapLayer is read-only, since the next run would overwrite any edit.
func (a *exportData) mapLayer(id string, l layer, from source) element {
	t := a.tables[l.table]
	geometry := strings.TrimSuffix(strings.TrimPrefix(t.GeometryType, "Multi"), "String")
	return tag("maplayer",
		attrs{"type": "vector", "geometry": geometry, "wkbType": t.GeometryType, "readOnly": "1", "labelsEnabled": flag(l.label != nil)},
		append([]element{
			textTag("id", id),
			textTag("datasource", from.address(t)),
			textTag("layername", l.title),
			textTag("abstract", t.Comment),
			tag("srs", nil, a.crs()),
			{name: "provider", attrs: attrs{"encoding": "UTF-8"}, text: from.provider},
		}, l.styling()...)...)
}

func (a *exportData) crs() element {
	crs := a.study.CRS
	return tag("spatialrefsys", nil, textTag("wkt", crs.WKT), textTag("proj4", crs.Proj), textTag("authid", crs.Code))
}

func withMargin(box grid.Bounds) grid.Bounds {
	margin := 0.03 * max(box.XMax-box.XMin, box.YMax-box.YMin)
	return grid.Bounds{XMin: box.XMin - margin, YMin: box.YMin - margin, XMax: box.XMax + margin, YMax: box.YMax + margin}
}
