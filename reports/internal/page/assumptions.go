package page

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/reports/internal/published"
)

// term is a scenario key in an investor's words. In its unit, ¤ is the currency, and a leading % marks a fraction.
type term struct {
	key, label, unit string
}

type topic struct {
	title string
	terms []term
}

const fuelCostsTitle = "Fuel costs"

// topics orders the keys that have plain words. Any other is shown as the scenario writes it.
var topics = []topic{
	{"Prices and finance", []term{
		{"finance.electricity_per_mwh", "Power price", "¤/MWh"},
		{"finance.heat_per_mwh", "Heat price", "¤/MWh"},
		{"finance.surplus_per_t", "Price of surplus fuel", "¤/t"},
		{"finance.years", "Life of a plant", "years"},
		{"finance.discount_rate", "Real discount rate", "%"},
		{"finance.income_tax_rate", "Income tax", "%"},
		{"finance.building_tax_rate", "Building tax", "% a year"},
		{"finance.cash_flow", "Cash flows", ""},
		{"finance.capacity_per_mw_year", "Capacity payment", "¤/MW a year"},
		{"finance.carbon_per_t", "Carbon price", "¤/t"},
		{"finance.insurance_rate", "Insurance", "% a year"},
	}},
	{"Year by year", []term{
		{"finance.inflation", "Inflation", "% a year"},
		{"finance.escalation.", "Escalation of ", "% a year"},
		{"finance.construction", "Shares paid in construction", ""},
		{"finance.ramp_up", "Output in the first years", ""},
		{"finance.depreciation", "Shares depreciated", ""},
		{"finance.grant", "Grant", "%"},
		{"finance.investment_credit", "Investment credit", "%"},
		{"finance.credit_per_mwh", "Production credit", "¤/MWh"},
		{"finance.credit_years", "Production credit lasts", "years"},
		{"finance.salvage", "Salvage", "%"},
	}},
	{"Debt", []term{
		{"finance.debt.share", "Loan, of the investment", "%"},
		{"finance.debt.dscr", "Loan sized to a DSCR of", ""},
		{"finance.debt.rate", "Interest", "% a year"},
		{"finance.debt.years", "Term", "years"},
		{"finance.debt.fee", "Fee", "%"},
		{"finance.debt.reserve_months", "Debt service reserve", "months"},
		{"finance.debt.working_capital_months", "Working capital", "months"},
		{"finance.debt.reserve_rate", "Interest on reserves", "% a year"},
	}},
	{"Emissions of CO₂e", []term{
		{"emissions.harvest_kg_per_t", "Harvest", "kg/t"},
		{"emissions.processing_kg_per_t", "Processing", "kg/t"},
		{"emissions.haul_kg_per_t_km", "Haul", "kg/t·km"},
		{"emissions.electricity_kg_per_mwh", "Electricity displaced", "kg/MWh"},
		{"emissions.heat_kg_per_mwh", "Heat displaced", "kg/MWh"},
	}},
	{fuelCostsTitle, []term{
		{"costs.purchase_per_t", "Purchase", "¤/t"},
		{"costs.collection_per_t", "Collection", "¤/t"},
		{"costs.collection_per_t_km", "Transport to the road", "¤/t·km"},
		{"costs.haul_per_t_km", "Haul", "¤/t·km"},
		{"costs.environment_per_t", "Environmental compensation", "¤/t"},
	}},
	{"Site costs", []term{
		{"costs.power_line_per_km", "Power line", "¤/km"},
		{"costs.access_road_per_km", "Access road", "¤/km"},
		{"costs.heat_pipe_per_km", "Heat pipe", "¤/km"},
		{"costs.max_heat_pipe_km", "Longest heat pipe", "km"},
		{"costs.heat_loss", "Heat lost", "%"},
		{"costs.heat_distribution_per_mwh", "Heat distribution", "¤/MWh"},
		{"costs.network_maintenance_rate", "O&M of line, road and pipe", "% a year"},
		{"costs.environment_per_site", "Environmental compensation", "¤"},
	}},
	{"Supply", []term{
		{"supply.radius_km", "Supply radius", "km"},
		{"supply.distance", "Hauls measured", ""},
		{"supply.detour_factor", "Detour factor", ""},
		{"supply.road_snap_m", "Road gaps joined, up to", "m"},
		{"supply.road_factors.", "Cost factor of road class ", ""},
		{"supply.reference_heat_gj_per_t", "Heat in a reference tonne", "GJ"},
		{"grid.cell_size_m", "Side of a cell", "m"},
		{"grid.crs", "Coordinate system", ""},
	}},
	{"Where a plant may stand", []term{
		{"candidates.max_road_km", "From a road, at most", "km"},
		{"candidates.max_grid_km", "From the grid, at most", "km"},
		{"candidates.max_consumer_km", "From a consumer, at most", "km"},
		{"candidates.max_slope_deg", "Slope, at most", "degrees"},
		{"candidates.max_elevation_m", "Elevation, at most", "m"},
		{"candidates.spacing_km", "One candidate in each block of", "km"},
	}},
	{"Search", []term{
		{"optimize.min_plants", "Fewest plants", ""},
		{"optimize.max_plants", "Most plants", ""},
		{"optimize.model", "Model", ""},
		{"optimize.method", "Method", ""},
		{"optimize.gap", "Gap asked for", "%"},
		{"optimize.time_limit", "Time limit", ""},
	}},
}

// shownElsewhere are the keys that other parts of the page give.
var shownElsewhere = []string{"name", "description", "currency", "layers.", "plant_types[", "biomass_types[", "optimize.budget", "optimize.require", "optimize.forbid"}

type setting struct {
	Label, Value string
}

type settingGroup struct {
	Title    string
	Settings []setting
}

// Settings are the assumptions that have plain words, by topic.
func (r *report) Settings() []settingGroup {
	var groups []settingGroup
	for _, topic := range topics {
		group := settingGroup{Title: topic.title}
		for _, t := range topic.terms {
			group.Settings = append(group.Settings, r.settingsOf(t)...)
		}
		if topic.title == fuelCostsTitle {
			group.Settings = append(group.Settings, r.otherCostsPerTonne()...)
		}
		if len(group.Settings) > 0 {
			groups = append(groups, group)
		}
	}
	return groups
}

var costPerTonneKey = regexp.MustCompile(`^costs\.(\w+)_per_t$`)

// otherCostsPerTonne labels each cost that topics does not list by its key: costs.waste_per_t is "Waste".
func (r *report) otherCostsPerTonne() (settings []setting) {
	for _, a := range r.Assumptions {
		if match := costPerTonneKey.FindStringSubmatch(a.Key); match != nil && !hasLabel(a.Key) {
			settings = append(settings, r.settingsOf(term{a.Key, capital(strings.ReplaceAll(match[1], "_", " ")), "¤/t"})...)
		}
	}
	return settings
}

func hasLabel(key string) bool {
	_, found := termOf(key)
	return found
}

func termOf(key string) (term, bool) {
	for _, topic := range topics {
		if i := slices.IndexFunc(topic.terms, func(t term) bool { return t.covers(key) }); i >= 0 {
			return topic.terms[i], true
		}
	}
	return term{}, false
}

// settingsOf leaves out a term that the run did not use, and says where a layer overrides one.
func (r *report) settingsOf(t term) (settings []setting) {
	sc := r.Scenario
	byRoad := sc.Supply.Distance == scenario.DistanceRoad
	switch {
	case t.key == "supply.detour_factor" && byRoad,
		strings.HasPrefix(t.key, "supply.road_") && !byRoad,
		strings.HasPrefix(t.key, "costs.collection_") && len(sc.HarvestSystems) > 0,
		t.key == "finance.income_tax_rate" && sc.Finance.CashFlow == scenario.CashFlowNetOfDepreciation:
		return nil
	case t.key == "finance.building_tax_rate" && sc.Layers.BuildingTax != nil,
		strings.HasPrefix(t.key, "costs.environment_") && sc.Layers.Environment != nil:
		t.label += ", where no layer sets it"
	case t.key == "costs.purchase_per_t" && len(sc.BiomassTypes) > 0:
		t.label += ", where no type sets it"
	}
	for _, a := range r.Assumptions {
		if t.covers(a.Key) {
			settings = append(settings, setting{t.label + strings.TrimPrefix(a.Key, t.key), t.write(a, r.Study)})
		}
	}
	return settings
}

// covers reports whether key is the term's. A term that ends in a dot covers a table of keys.
func (t term) covers(key string) bool {
	return key == t.key || strings.HasSuffix(t.key, ".") && strings.HasPrefix(key, t.key)
}

// ReadOptions lists the keys that say how a source was read, such as its unit, filter and buffer.
func (r *report) ReadOptions(s source) string {
	var keys []string
	for _, a := range r.Assumptions {
		if key, isOwn := strings.CutPrefix(a.Key, s.Layer+"."); isOwn && !slices.Contains([]string{"path", "table", "name"}, key) {
			keys = append(keys, key+" = "+a.Value)
		}
	}
	return strings.Join(keys, "; ")
}

// OtherSettings are all the assumptions that the page gives nowhere else.
func (r *report) OtherSettings() []setting {
	var others []setting
	for _, a := range r.Assumptions {
		labelled := hasLabel(a.Key) || costPerTonneKey.MatchString(a.Key)
		if !labelled && !slices.ContainsFunc(shownElsewhere, func(prefix string) bool { return strings.HasPrefix(a.Key, prefix) }) {
			others = append(others, setting{a.Key, a.Value})
		}
	}
	return others
}

func (t term) write(a assumption, study *published.Study) string {
	if a.Number == nil {
		return a.Value
	}
	if rest, isFraction := strings.CutPrefix(t.unit, "%"); isFraction {
		return rate(*a.Number) + rest
	}
	return strings.TrimSpace(figure.Plain(*a.Number) + " " + study.Label(t.unit))
}
