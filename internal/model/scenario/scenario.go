// Package scenario reads and validates the TOML file that describes a study.
package scenario

// Scenario is a parsed scenario file, with defaults filled in.
// Its JSON form, which uses the same keys, is kept with each run as the run's assumptions.
type Scenario struct {
	// File is the absolute path that the scenario was read from.
	File string `toml:"-" json:"-"`

	Name        string `toml:"name" json:"name"`
	Description string `toml:"description" json:"description,omitempty"`
	Currency    string `toml:"currency" json:"currency"`
	Schedule    string `toml:"schedule" json:"schedule,omitempty"`
	Timezone    string `toml:"timezone" json:"timezone,omitempty"`

	Grid           Grid            `toml:"grid" json:"grid"`
	Layers         Layers          `toml:"layers" json:"layers"`
	BiomassTypes   []BiomassType   `toml:"biomass_types" json:"biomass_types,omitempty"`
	HarvestSystems []HarvestSystem `toml:"harvest_systems" json:"harvest_systems,omitempty"`
	Candidates     Candidates      `toml:"candidates" json:"candidates"`
	Supply         Supply          `toml:"supply" json:"supply"`
	Finance        Finance         `toml:"finance" json:"finance"`
	Costs          Costs           `toml:"costs" json:"costs"`
	Emissions      Emissions       `toml:"emissions" json:"emissions,omitzero"`
	PlantTypes     []PlantType     `toml:"plant_types" json:"plant_types"`
	Optimize       Optimize        `toml:"optimize" json:"optimize"`
	Risk           Risk            `toml:"risk" json:"risk,omitzero"`
	Operations     Operations      `toml:"operations" json:"-"`

	source source
}

// Grid is the [grid] section.
type Grid struct {
	CRS       string    `toml:"crs" json:"crs"`
	CellSizeM float64   `toml:"cell_size_m" json:"cell_size_m"`
	Bounds    []float64 `toml:"bounds" json:"bounds,omitempty"`
}

// BiomassType describes one class of layers.biomass_type.
type BiomassType struct {
	Code            Code     `toml:"code" json:"code"`
	Name            string   `toml:"name" json:"name"`
	HeatGJPerT      *float64 `toml:"heat_gj_per_t" json:"heat_gj_per_t,omitempty"`
	YieldTPerHaYear float64  `toml:"yield_t_per_ha_year" json:"yield_t_per_ha_year"`
	PurchasePerT    *float64 `toml:"purchase_per_t" json:"purchase_per_t,omitempty"`
	// DryHeatGJPerT and Moisture give HeatGJPerT where that is not stated. Moisture is water over wet mass.
	DryHeatGJPerT *float64 `toml:"dry_heat_gj_per_t" json:"dry_heat_gj_per_t,omitempty"`
	Moisture      *float64 `toml:"moisture" json:"moisture,omitempty"`
}

// Code is a class of a layer. A scenario may give it as a whole number or as text.
type Code string

// The values of supply.distance.
const (
	DistanceStraight = "straight"
	DistanceRoad     = "road"
)

// Supply is the [supply] section.
type Supply struct {
	RadiusKM            float64 `toml:"radius_km" json:"radius_km"`
	DetourFactor        float64 `toml:"detour_factor" json:"detour_factor"`
	ReferenceHeatGJPerT float64 `toml:"reference_heat_gj_per_t" json:"reference_heat_gj_per_t"`
	Distance            string  `toml:"distance" json:"distance"`
	// RoadSnapM is the widest gap in the roads that is taken for a junction.
	RoadSnapM float64 `toml:"road_snap_m" json:"road_snap_m"`
	// RoadFactors multiplies the cost of a kilometre by the class in layers.roads.field.
	RoadFactors map[string]float64 `toml:"road_factors" json:"road_factors,omitempty"`
}

// Optimize is the [optimize] section.
type Optimize struct {
	Model     string   `toml:"model" json:"model"`
	Method    string   `toml:"method" json:"method"`
	Engine    string   `toml:"engine" json:"engine"`
	Gap       float64  `toml:"gap" json:"gap"`
	TimeLimit Duration `toml:"time_limit" json:"time_limit"`
	Seed      uint64   `toml:"seed" json:"seed"`
	Threads   int      `toml:"threads" json:"threads"`

	Areas       string  `toml:"areas" json:"areas"`
	Population  int     `toml:"population" json:"population"`
	Generations int     `toml:"generations" json:"generations"`
	Crossover   float64 `toml:"crossover" json:"crossover"`
	Mutation    float64 `toml:"mutation" json:"mutation"`

	MinPlants int      `toml:"min_plants" json:"min_plants"`
	MaxPlants *int     `toml:"max_plants" json:"max_plants,omitempty"`
	Budget    *float64 `toml:"budget" json:"budget,omitempty"`
	Require   []string `toml:"require" json:"require,omitempty"`
	Forbid    []string `toml:"forbid" json:"forbid,omitempty"`

	Alternatives          int     `toml:"alternatives" json:"alternatives"`
	AlternativeDistanceKM float64 `toml:"alternative_distance_km" json:"alternative_distance_km"`
	Sensitivity           bool    `toml:"sensitivity" json:"sensitivity,omitempty"`
}

// Operations is the [operations] section.
type Operations struct {
	// MaxTonnesChange is the share by which a scheduled load may differ from the last one.
	MaxTonnesChange float64 `toml:"max_tonnes_change"`
	// KeepRuns is how many runs the history keeps besides the published one. Zero keeps all.
	KeepRuns int `toml:"keep_runs"`
}
