package qgis

import (
	"context"
	"encoding/json"
	"io"

	"github.com/fuelshed/fuelshed/reports/internal/published"
	"github.com/fuelshed/fuelshed/sql"
)

// list is a project in the form that the plugin reads.
type list struct {
	Name string `json:"name"`
	// NPV is nil after a load alone.
	NPV    *float64      `json:"npv"`
	Extent [4]float64    `json:"extent"`
	Layers []listedLayer `json:"layers"`
}

type listedLayer struct {
	Group       string `json:"group"`
	Title       string `json:"title"`
	Table       string `json:"table"`
	Description string `json:"description"`
	Source      string `json:"source"`
	Ticked      bool   `json:"ticked"`
	Empty       bool   `json:"empty"`
	QML         string `json:"qml"`
}

// WriteList writes the layers of WriteProject as JSON, from the top of the map down.
func WriteList(ctx context.Context, study *published.Study, w io.Writer) error {
	a, err := readExportData(ctx, study)
	if err != nil {
		return err
	}
	from, view := databaseSource(study), withMargin(study.Extent)
	all := list{Name: study.Name, Extent: [4]float64{view.XMin, view.YMin, view.XMax, view.YMax}}
	if err := study.Tx.QueryRow(ctx, sql.Text("reports/plan_npv")).Scan(&all.NPV); err != nil {
		return err
	}
	for _, g := range a.groups {
		for _, l := range g.layers {
			t := a.tables[l.table]
			all.Layers = append(all.Layers, listedLayer{
				Group: g.title, Title: l.title, Table: l.table, Description: t.Comment,
				Source: from.address(t), Ticked: l.isTicked(t), Empty: t.empty, QML: l.qml(),
			})
		}
	}
	return json.NewEncoder(w).Encode(all)
}
