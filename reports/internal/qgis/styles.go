package qgis

import (
	"context"

	"github.com/fuelshed/fuelshed/reports/internal/published"
	"github.com/fuelshed/fuelshed/sql"
)

// formatVersion is the QGIS whose file format is written. Later versions read it.
const formatVersion = "3.22.0"

// style is a row of a layer_styles table.
type style struct {
	table, name string
	isDefault   bool
	qml         string
}

func stylesOf(groups []group) []style {
	var styles []style
	seen := map[string]bool{}
	for _, g := range groups {
		for _, l := range g.layers {
			name := "Fuelshed"
			if seen[l.table] {
				name += ": " + l.title
			}
			styles = append(styles, style{l.table, name, !seen[l.table], l.qml()})
			seen[l.table] = true
		}
	}
	return styles
}

func (l layer) qml() string {
	return string(tag("qgis", attrs{"version": formatVersion, "labelsEnabled": flag(l.label != nil)}, l.styling()...).bytes())
}

// styling is the part of a layer that a style file and a project have in common.
func (l layer) styling() []element {
	if l.label == nil {
		return []element{l.renderer}
	}
	return []element{l.renderer, l.label.element()}
}

// InstallStyles brings the study's styles in public.layer_styles up to date.
func InstallStyles(ctx context.Context, study *published.Study) error {
	groups, err := readGroups(ctx, study)
	if err != nil {
		return err
	}
	var tables, names, qmls []string
	var defaults []bool
	for _, s := range stylesOf(groups) {
		tables, names = append(tables, s.table), append(names, s.name)
		defaults, qmls = append(defaults, s.isDefault), append(qmls, s.qml)
	}
	if _, err := study.Tx.Exec(ctx, sql.Text("reports/styles_table")); err != nil {
		return err
	}
	_, err = study.Tx.Exec(ctx, sql.Text("reports/styles_install"), study.Name, tables, names, defaults, qmls)
	return err
}
