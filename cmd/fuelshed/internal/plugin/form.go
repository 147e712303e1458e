package plugin

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// question is a parameter of fuelshed:newstudy. The plugin's form.py shows each kind, and reads its answer.
type question struct {
	// Name is the parameter's name, which users' models and scripts depend on.
	Name  string `json:"name"`
	Label string `json:"label"`
	Kind  string `json:"kind"`
	// The answer goes to Key of each entry of Section. A layer or a row has no Key, and is an entry itself.
	Section string `json:"section"`
	Key     string `json:"key"`
	// Default is text, a number, or the cells of a table.
	Default  any      `json:"default"`
	Required bool     `json:"required"`
	Advanced bool     `json:"advanced"`
	Choices  []string `json:"choices,omitempty"`
	// Parent is the question whose layer has the field or band.
	Parent  string   `json:"parent,omitempty"`
	Forbids []string `json:"forbids,omitempty"`
	Columns []column `json:"columns,omitempty"`
}

type column struct {
	Key    string `json:"key"`
	Label  string `json:"label"`
	IsText bool   `json:"is_text"`
}

func form() []question {
	questions := []question{{Name: "NAME", Label: "Name of the study (a to z, digits and _)", Kind: "text", Key: "name", Required: true}}
	for _, spec := range scenario.Roles {
		if spec.Role == scenario.RoleConstraint {
			questions = append(questions, constraintQuestions()...)
		} else {
			questions = append(questions, layerQuestions(spec)...)
		}
	}
	return slices.Concat(questions, valueQuestions(), tableQuestions())
}

// mainLayers are outside the dialog's advanced part, as are their keys unless layerKeys says otherwise.
var mainLayers = []scenario.Role{scenario.RoleRegion, scenario.RoleBiomass, scenario.RoleRoads, scenario.RolePowerGrid, scenario.RoleConsumers}

// layerLabels has the roles whose own name says too little.
var layerLabels = map[scenario.Role]string{
	scenario.RoleConsumers:     "Heat consumers",
	scenario.RoleCandidates:    "Candidate sites",
	scenario.RoleRoadDistance:  "Distance to a road",
	scenario.RoleGridDistance:  "Distance to the power grid",
	scenario.RoleEnvironment:   "Environmental costs",
	scenario.RoleBuildingTax:   "Building tax rates",
	scenario.RoleBiomassType:   "Biomass types",
	scenario.RoleCandidateZone: "Zone where plants may stand",
}

// layerKeys are asked of each role that reads them.
var layerKeys = []question{
	{Key: "field", Kind: "field"},
	{Key: "demand_field", Kind: "field", Label: "field with the demand, MWh a year"},
	{Key: "name_field", Kind: "field", Label: "field with the name"},
	{Key: "site_field", Kind: "field", Label: "field with the cost per site"},
	{Key: "band", Kind: "band", Label: "band", Advanced: true},
	{Key: "unit", Kind: "choice", Label: "unit"},
	{Key: "usable_fraction", Kind: "number", Label: "usable share, 0 to 1"},
	{Key: "spread", Kind: "choice", Label: "spread each polygon's total", Choices: []string{scenario.SpreadEvenly, scenario.SpreadOnTypes}, Advanced: true},
	{Key: "link_m", Kind: "number", Label: "join those within this distance, m", Advanced: true},
	{Key: "min_mwh_per_ha", Kind: "number", Label: "lowest density of a raster, MWh/ha", Advanced: true},
}

func layerQuestions(spec scenario.RoleSpec) []question {
	role := string(spec.Role)
	label := cmp.Or(layerLabels[spec.Role], strings.ToUpper(role[:1])+strings.ReplaceAll(role[1:], "_", " "))
	features := question{Name: strings.ToUpper(role), Label: label, Kind: "features", Section: "layers." + role, Advanced: !slices.Contains(mainLayers, spec.Role)}
	raster := features
	raster.Kind = "raster"
	var questions []question
	switch {
	case !spec.Role.TakesRaster():
		questions = []question{features}
	case !spec.Role.TakesVector():
		questions = []question{raster}
	default:
		// One picker for both would make QGIS complain that a raster has no fields.
		raster.Name, raster.Label, features.Label = raster.Name+"_RASTER", label+", as a raster", label+", as features"
		if raster.Advanced = spec.Role != scenario.RoleBiomass; raster.Advanced && !features.Advanced {
			features.Label = label
		}
		questions = []question{raster, features}
	}
	for _, q := range layerKeys {
		switch {
		case !spec.Reads(q.Key), q.Kind == "field" && !spec.Role.TakesVector(), q.Kind == "band" && spec.Quantity == "":
			continue
		case q.Kind == "field":
			q.Parent, q.Label = features.Name, cmp.Or(q.Label, "field with "+holds(spec))
			q.Advanced = spec.FieldIsClass
		case q.Kind == "band":
			q.Parent = raster.Name
		default:
			q.Advanced = q.Advanced || spec.Role != scenario.RoleBiomass
		}
		if q.Key == "unit" {
			q.Choices = spec.Units()
		}
		q.Name, q.Label, q.Section = features.Name+"_"+strings.ToUpper(q.Key), label+": "+q.Label, features.Section
		q.Advanced = q.Advanced || features.Advanced
		questions = append(questions, q)
	}
	return questions
}

func holds(spec scenario.RoleSpec) string {
	what, _, _ := strings.Cut(cmp.Or(spec.FieldHolds, "the class"), " (")
	return what
}

func constraintQuestions() []question {
	const section, siting, harvest = "layers.constraints", scenario.ForbidsSiting, scenario.ForbidsHarvest
	return []question{
		{Name: "CONSTRAINTS", Label: "Constraints: no plants and no harvest", Kind: "layers", Section: section, Forbids: []string{siting, harvest}},
		{Name: "CONSTRAINTS_SITING", Label: "Constraints: no plants", Kind: "layers", Section: section, Forbids: []string{siting}, Advanced: true},
		{Name: "CONSTRAINTS_HARVEST", Label: "Constraints: no harvest", Kind: "layers", Section: section, Forbids: []string{harvest}, Advanced: true},
		{Name: "CONSTRAINTS_BUFFER_M", Label: "Constraints: buffer around each, m", Kind: "number", Section: section, Key: "buffer_m"},
	}
}

// values are the keys outside [layers] that the dialog asks for. Each price with an example is in plain sight.
var values = []question{
	{Key: "currency", Kind: "text", Label: "Currency of all prices and costs"},
	{Section: "finance", Key: "electricity_per_mwh", Label: "Electricity price, per MWh"},
	{Section: "finance", Key: "heat_per_mwh", Label: "Heat price, per MWh"},
	{Section: "costs", Key: "purchase_per_t", Label: "Wood price, per tonne"},
	{Section: "costs", Key: "collection_per_t", Label: "Collection and chipping, per tonne"},
	{Section: "costs", Key: "haul_per_t_km", Label: "Haul, per tonne and km"},
	{Section: "costs", Key: "storage_per_t", Label: "Storage, per tonne"},
	{Section: "costs", Key: "waste_per_t", Label: "Waste disposal, per tonne of fuel"},
	{Section: "costs", Key: "power_line_per_km", Kind: "sum", Label: "New power line, per km"},
	{Section: "costs", Key: "heat_pipe_per_km", Kind: "sum", Label: "New heat pipe, per km"},
	{Section: "finance", Key: "years", Kind: "count", Label: "Life of a plant, years"},
	{Section: "finance", Key: "discount_rate", Label: "Discount rate (0.08 is 8%)"},
	{Section: "finance", Key: "income_tax_rate", Label: "Income tax rate"},
	{Section: "finance", Key: "building_tax_rate", Label: "Building tax rate, a year"},
	{Section: "supply", Key: "radius_km", Label: "Supply radius, km"},
	{Section: "optimize", Key: "budget", Kind: "sum", Label: "Budget for all plants"},

	{Section: "grid", Key: "crs", Kind: "crs", Label: "Coordinate system of the grid (default: the UTM zone)", Advanced: true},
	{Section: "grid", Key: "cell_size_m", Label: "Cell size, m (default: to suit the region)", Advanced: true},
	{Section: "candidates", Key: "spacing_km", Label: "Spacing of candidate sites, km", Advanced: true},
	{Section: "candidates", Key: "max_road_km", Label: "Greatest distance from a plant to a road, km", Advanced: true},
	{Section: "candidates", Key: "max_grid_km", Label: "Greatest distance from a plant to the power grid, km", Advanced: true},
	{Section: "candidates", Key: "max_slope_deg", Label: "Greatest slope of a site, degrees", Advanced: true},
	{Section: "supply", Key: "distance", Kind: "choice", Label: "Haul distance", Choices: []string{scenario.DistanceStraight, scenario.DistanceRoad}, Advanced: true},
	{Section: "supply", Key: "detour_factor", Label: "Km driven for each km of straight line", Advanced: true},
	{Section: "supply", Key: "reference_heat_gj_per_t", Label: "Heat value of fuel with no type, GJ per tonne", Advanced: true},
	{Section: "costs", Key: "processing_per_t", Label: "Processing at the plant, per tonne", Advanced: true},
	{Section: "costs", Key: "access_road_per_km", Kind: "sum", Label: "New access road, per km", Advanced: true},
	{Section: "costs", Key: "max_heat_pipe_km", Label: "Longest heat pipe, km", Advanced: true},
}

func valueQuestions() []question {
	questions := slices.Clone(values)
	for i := range questions {
		q := &questions[i]
		q.Name, q.Kind = strings.ToUpper(q.Key), cmp.Or(q.Kind, "number")
		// The grid's example belongs to another place.
		if stated := examples(q.Section); len(stated) > 0 && q.Section != "grid" {
			q.Default = stated[0].Keys[q.Key]
		}
	}
	return questions
}

// No table is Required, since QGIS would then refuse a script that leaves it at its default.
func tableQuestions() []question {
	tables := []question{
		{Name: "PLANT_TYPES", Label: "Plant types: sizes and costs", Section: "plant_types", Columns: []column{
			{"name", "Name", true}, {"power_mw", "Power, MW", false}, {"hours_per_year", "Hours a year", false},
			{"electric_efficiency", "Efficiency, 0 to 1", false}, {"heat_mwh_per_year", "Heat, MWh a year", false},
			{"investment", "Investment", false}, {"maintenance_per_year", "O&M a year", false},
			{"maintenance_per_mwh", "O&M per MWh", false}, {"max", "Most plants", false},
		}},
		{Name: "BIOMASS_TYPES", Label: "Biomass types: heat values, prices and yields", Section: "biomass_types", Advanced: true, Columns: []column{
			{"code", "Class in the layer", true}, {"name", "Name", true}, {"heat_gj_per_t", "GJ per tonne", false},
			{"purchase_per_t", "Price per tonne", false}, {"yield_t_per_ha_year", "Yield, t/ha a year", false},
		}},
	}
	for i := range tables {
		var cells []any
		for _, row := range examples(tables[i].Section) {
			for _, c := range tables[i].Columns {
				cells = append(cells, cmp.Or[any](row.Keys[c.Key], ""))
			}
		}
		tables[i].Kind, tables[i].Default = "table", cells
	}
	return tables
}

func examples(section string) []scenario.Section {
	return slices.DeleteFunc(scenario.Examples(), func(s scenario.Section) bool { return s.Name != section })
}
