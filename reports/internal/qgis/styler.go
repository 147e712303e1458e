package qgis

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/reports/internal/palette"
	"github.com/fuelshed/fuelshed/reports/internal/published"
)

// styler makes styles from what it knows of a study: its plants, and the range of each ramp.
type styler struct {
	study *published.Study
	valueRanges
	systems      []struct{ Name string }
	regretBreaks []float64
}

type valueRanges struct {
	HighTonnes        float64
	NPVPercentiles    []float64
	LowCost, HighCost float64
	Alternatives      int
	// Tables lacks the newer ones in a schema that an earlier release wrote.
	Tables []string
}

// warm runs from low to high, and shows on the green of the biomass.
var warm = []palette.Colour{0xfde9a0, 0xf9b65a, 0xea7b3c, 0xc4433f, 0x7d1f4d}

func readGroups(ctx context.Context, study *published.Study) ([]group, error) {
	ranges, err := script.Row[valueRanges](ctx, study.Tx, "reports/style_ranges", nil)
	if err != nil {
		return nil, err
	}
	styles := styler{study: study, valueRanges: ranges}
	if slices.Contains(ranges.Tables, "harvest_systems") {
		if styles.systems, err = script.Rows[struct{ Name string }](ctx, study.Tx, "reports/style_systems", nil); err != nil {
			return nil, err
		}
	}
	if styles.regretBreaks, err = study.RegretBreaks(ctx); err != nil {
		return nil, err
	}
	groups := styles.groups()
	for i := range groups {
		groups[i].layers = slices.DeleteFunc(groups[i].layers, func(l layer) bool { return !slices.Contains(ranges.Tables, l.table) })
	}
	return groups, nil
}

// bySite gives each plant its colour. The last class draws the plants of later runs in a project made today.
func (l styler) bySite(draw func(palette.Colour) symbol, others class) element {
	var classes []class
	for _, plant := range l.study.Plants {
		classes = append(classes, class{plant.Site, plant.Site, draw(plant.Colour)})
	}
	return categorized("site", append(classes, others))
}

func (l styler) plants() element {
	return single(marker("circle", palette.Ink, 4, computed("size", `clamp(2.5, 1.5 + sqrt("power_mw"), 11)`)))
}

func (l styler) supplyAreas() element {
	area := func(colour palette.Colour) symbol {
		return translucentFill(palette.White, 0.45).under(translucentFill(colour, 0.5)).under(outline(colour, 0.25, "solid"))
	}
	return l.bySite(area, class{label: "plants of a later run", symbol: area(palette.Grey)})
}

func (l styler) maxSupplyAreas() element {
	faint := stroke("fill", "SimpleLine", attrs{"line_color": rgba(palette.Grey, 0.3), "line_width": "0.1"})
	return l.bySite(func(colour palette.Colour) symbol { return outline(colour, 0.7, "solid") },
		class{label: "other candidates", symbol: faint})
}

func (l styler) runnersUp() element {
	var classes []class
	for i := range l.Alternatives {
		n := strconv.Itoa(i + 1)
		// Rings widen, since runners-up share most of their sites.
		classes = append(classes, class{n, "runner-up " + n, hollowMarker("circle", palette.Series(i), 7+2*float64(i%6))})
	}
	return categorized("alternative", append(classes, class{label: "of a later run", symbol: hollowMarker("circle", palette.Grey, 7)}))
}

func (l styler) standaloneNPV() element {
	breaks := slices.Compact(append([]float64{0}, l.NPVPercentiles...))
	symbols := []symbol{marker("circle", palette.Grey, 1.4)}
	for i := len(warm) - len(breaks); i < len(warm); i++ {
		symbols = append(symbols, marker("circle", warm[i], 2+0.4*float64(i)))
	}
	return graduated(ramp{
		field: `coalesce("standalone_npv", 0)`, symbols: symbols, breaks: breaks,
		floor: "a loss, too little fuel, or not valued", unit: l.study.Currency, format: figure.Large,
	})
}

// siteRegret is by at_most, which a real plan achieves.
func (l styler) siteRegret() element {
	symbols := []symbol{hollowMarker("cross2", palette.Grey, 1.6)}
	for i, colour := range palette.Regret {
		symbols = append(symbols, marker("circle", colour, 3.4-0.4*float64(i)))
	}
	return graduated(ramp{
		field: `if("at_most" is null, -2, max("at_most", 0))`, symbols: symbols, breaks: append([]float64{-1}, l.regretBreaks...),
		floor: "no plan found", unit: l.study.Currency, format: func(amount float64) string { return figure.Large(max(amount, 0)) },
	})
}

func siteFrequency() element {
	var symbols []symbol
	for i, colour := range warm {
		symbols = append(symbols, marker("circle", colour, 2.5+1.8*float64(i)))
	}
	return graduated(ramp{field: `100 * "chosen_share"`, symbols: symbols, breaks: []float64{10, 25, 50, 75}, unit: "percent of the draws"})
}

func (l styler) deliveredCost() element {
	return graduated(ramp{
		field: "cost_per_t", symbols: tiles(warm),
		breaks: figure.Breaks(l.LowCost, l.HighCost, len(warm)), unit: l.study.Label("¤/t"),
	})
}

// overlaps follows the layer's own classes, which double.
func overlaps() element {
	classes := []class{{match: "1", label: "2 or 3 sites"}}
	for power := 2; power <= 7; power++ {
		classes = append(classes, class{match: strconv.Itoa(power), label: fmt.Sprintf("%d to %d sites", 1<<power, 2<<power-1)})
	}
	classes = append(classes, class{label: "256 sites or more"})
	for i := range classes {
		classes[i].symbol = translucentFill(palette.PowerLine, 0.1*float64(i+1))
	}
	return categorized(`to_int(floor(log(2, "min_sites" + 0.5)))`, classes)
}

func (l styler) biomass() element {
	return graduated(ramp{
		field:   "harvestable_tonnes_per_year",
		symbols: tiles(append([]palette.Colour{palette.Land}, palette.Biomass...)),
		breaks:  append([]float64{0}, figure.Breaks(0, l.HighTonnes, len(palette.Biomass))...),
		floor:   "none", unit: "t a year",
	})
}

func constraints() element {
	hatched := func(pattern string) symbol {
		return hatch(palette.Constraint, pattern).under(outline(palette.Constraint, 0.15, "solid"))
	}
	return categorized(`if("forbids_siting", if("forbids_harvest", 'both', 'siting'), 'harvest')`, []class{
		{"both", "no plants, no harvest", hatched("diagonal_x")},
		{"siting", "no plants", hatched("b_diagonal")},
		{"harvest", "no harvest", hatched("f_diagonal")},
	})
}

const heatNetworkLabel = `"network" || if("sold_mwh_per_year" > 0,` +
	` coalesce('\n' || round(100 * "sold_mwh_per_year" / "demand_mwh_per_year") || '% served', ''), '')`

// heatNetworks rings those that buy heat, since a town is often too small to show as an area.
func heatNetworks() element {
	area := func(opacity float64) symbol {
		return translucentFill(palette.Heat, opacity).under(outline(palette.Heat, 0.2, "solid"))
	}
	ring := stroke("fill", "CentroidFill", attrs{"point_on_surface": "1", "point_on_all_parts": "0"},
		hollowMarker("circle", palette.Heat, 6.5).named("@0@2"))
	return categorized(`if("sold_mwh_per_year" > 0, 'served', 'not served')`, []class{
		{"served", "buys heat", area(0.55).under(ring)},
		{"not served", "buys none", area(0.15)},
	})
}

// harvestSystems shows the system that takes most of each cell's wood.
func (l styler) harvestSystems() element {
	const none = " "
	var classes []class
	for i, system := range l.systems {
		classes = append(classes, class{system.Name, system.Name, tile(palette.Series(i))})
	}
	classes = append(classes, class{none, "none can work it", tile(palette.Constraint)}, class{label: "systems of a later run", symbol: tile(palette.Grey)})
	return categorized(`coalesce("harvest_system", '`+none+`')`, classes)
}

func tiles(colours []palette.Colour) []symbol {
	symbols := make([]symbol, len(colours))
	for i, colour := range colours {
		symbols[i] = tile(colour)
	}
	return symbols
}
