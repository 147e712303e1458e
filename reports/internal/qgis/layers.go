// Package qgis styles the published layers, and packs them as a QGIS project or a GeoPackage.
package qgis

import (
	"github.com/fuelshed/fuelshed/reports/internal/palette"
)

// layer is a table with one style. A table may be listed twice; its first style is its default.
type layer struct {
	table, title string
	show         visibility
	renderer     element
	label        *label
}

// visibility says whether a layer is ticked when the project opens.
type visibility int

const (
	hidden visibility = iota
	shown
	shownUnlessEmpty
)

type group struct {
	title  string
	layers []layer
}

// groups lists every layer, from the top of the map down. A line here gives a table
// its style in the database, its place in the project and its copy in the GeoPackage.
func (l styler) groups() []group {
	return []group{
		{"Plan", []layer{
			{"plants", "Plants", shown, l.plants(),
				&label{expression: `"site" || '\n' || "power_mw" || ' MW'`, points: 9, bold: true, colour: palette.Ink, priority: 10}},
			{"heat_pipes", "Heat pipes", shown, single(line(palette.White, 1.4, "solid").under(line(palette.Heat, 0.8, "solid"))), nil},
			{"alternative_plants", "Runners-up", hidden, l.runnersUp(),
				&label{expression: `if("is_new", 'runner-up ' || "alternative", NULL)`, points: 8, colour: palette.Ink, priority: 8}},
			{"risk_sites", "How often a site gets a plant", hidden, siteFrequency(),
				&label{expression: `round(100 * "chosen_share") || '%'`, points: 8, colour: palette.Ink, priority: 7}},
		}},
		{"Sites", []layer{
			{"site_regret", "NPV given up by building here", hidden, l.siteRegret(),
				&label{expression: `"site"`, points: 7, colour: palette.Ink, priority: 2, withinScale: 150_000}},
			{"candidates", "Candidate sites", shown, single(marker("circle", palette.Constraint, 1)), nil},
			{"candidates", "Stand-alone NPV", hidden, l.standaloneNPV(),
				&label{expression: `"site"`, points: 7, colour: palette.Ink, priority: 2, withinScale: 150_000}},
			{"rejected_candidates", "Rejected sites", shownUnlessEmpty, single(hollowMarker("cross2", palette.Alert, 2.2)),
				&label{expression: `"site" || ': ' || "reason"`, points: 7, colour: palette.Alert, priority: 3, withinScale: 250_000}},
			{"max_supply_areas", "Maximum supply areas", hidden, l.maxSupplyAreas(), nil},
			{"supply_overlaps", "Overlaps of maximum supply areas", hidden, overlaps(), nil},
			{"candidate_zone", "Candidate zone", shownUnlessEmpty, single(outline(palette.PowerLine, 0.4, "dot")), nil},
			{"siting_mask", "Where plants may stand", hidden, single(translucentFill(palette.Series(0), 0.35)), nil},
		}},
		{"Infrastructure", []layer{
			{"existing_plants", "Existing mills", shownUnlessEmpty, single(marker("triangle", palette.Mill, 4)),
				&label{expression: `"name"`, points: 8, colour: palette.Mill, priority: 6}},
			{"consumers", "Heat consumers", shownUnlessEmpty, single(marker("square", palette.Heat, 1.5)), nil},
			{"heat_networks", "Heat networks", shownUnlessEmpty, heatNetworks(),
				&label{expression: heatNetworkLabel, points: 7.5, colour: palette.Heat, priority: 4, withinScale: 1_500_000, ofArea: true}},
			{"substations", "Substations", shownUnlessEmpty, single(marker("diamond", palette.PowerLine, 2.6)), nil},
			{"power_grid", "Power lines", shownUnlessEmpty, single(line(palette.PowerLine, 0.3, "dash")), nil},
			{"disconnected_roads", "Disconnected roads", shownUnlessEmpty, single(line(palette.Alert, 0.5, "solid")), nil},
			{"roads", "Roads", shownUnlessEmpty, single(line(palette.Road, 0.22, "solid")), nil},
		}},
		{"Supply", []layer{
			{"supply_areas", "Supply areas", shown, l.supplyAreas(), nil},
			{"supply_cells", "Delivered cost", hidden, l.deliveredCost(), nil},
			{"existing_supply_cells", "Supply of existing mills", shownUnlessEmpty, single(translucentFill(palette.Taken, 0.7)), nil},
		}},
		{"Land", []layer{
			{"region", "Region", shownUnlessEmpty, single(outline(palette.Ink, 0.35, "solid")), nil},
			{"constraints", "Constraints", shownUnlessEmpty, constraints(), nil},
			{"harvest_mask", "Where fuel may be harvested", hidden, single(translucentFill(palette.Series(5), 0.45)), nil},
			{"harvest_systems", "Harvest systems", hidden, l.harvestSystems(), nil},
			{"cells", "Harvestable biomass", shown, l.biomass(), nil},
		}},
	}
}
