package scenario

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// Layers is the [layers] section. An absent layer is nil. Each field has a row in Roles.
type Layers struct {
	Region         *Layer  `toml:"region" json:"region,omitempty"`
	Biomass        *Layer  `toml:"biomass" json:"biomass,omitempty"`
	BiomassType    *Layer  `toml:"biomass_type" json:"biomass_type,omitempty"`
	Elevation      *Layer  `toml:"elevation" json:"elevation,omitempty"`
	Roads          *Layer  `toml:"roads" json:"roads,omitempty"`
	PowerGrid      *Layer  `toml:"power_grid" json:"power_grid,omitempty"`
	Consumers      *Layer  `toml:"consumers" json:"consumers,omitempty"`
	RoadDistance   *Layer  `toml:"road_distance" json:"road_distance,omitempty"`
	GridDistance   *Layer  `toml:"grid_distance" json:"grid_distance,omitempty"`
	Constraints    []Layer `toml:"constraints" json:"constraints,omitempty"`
	Candidates     *Layer  `toml:"candidates" json:"candidates,omitempty"`
	CandidateZone  *Layer  `toml:"candidate_zone" json:"candidate_zone,omitempty"`
	BuildingTax    *Layer  `toml:"building_tax" json:"building_tax,omitempty"`
	Environment    *Layer  `toml:"environment" json:"environment,omitempty"`
	ExistingPlants *Layer  `toml:"existing_plants" json:"existing_plants,omitempty"`
}

// The values of a constraint's forbids.
const (
	ForbidsSiting  = "siting"
	ForbidsHarvest = "harvest"
)

// Layer is a file or a PostGIS table, and how to read it.
type Layer struct {
	// Role and AbsPath are set by Read. AbsPath is empty for a table.
	Role    Role   `toml:"-" json:"-"`
	AbsPath string `toml:"-" json:"-"`

	Path     string   `toml:"path" json:"-" list:"PathList"`
	Table    string   `toml:"table" json:"table,omitempty"`
	Layer    string   `toml:"layer" json:"layer,omitempty"`
	Band     int      `toml:"band" json:"band,omitempty"`
	Where    string   `toml:"where" json:"where,omitempty"`
	CRS      string   `toml:"crs" json:"crs,omitempty"`
	Encoding string   `toml:"encoding" json:"encoding,omitempty"`
	Decimal  string   `toml:"decimal" json:"decimal,omitempty"`
	NoData   *float64 `toml:"nodata" json:"-" list:"NoDataList"`
	Join     *Join    `toml:"join" json:"join,omitempty"`
	// Factor multiplies the layer's amounts as they are read. 0 stands for none.
	Factor float64 `toml:"factor" json:"factor,omitempty"`

	// These take the place of Path, AbsPath and NoData where the scenario gives a list.
	PathList    []string  `toml:"-" json:"-"`
	NoDataList  []float64 `toml:"-" json:"-"`
	absPathList []string

	Field     string `toml:"field" json:"field,omitempty"`
	NameField string `toml:"name_field" json:"name_field,omitempty"`
	XField    string `toml:"x_field" json:"x_field,omitempty"`
	YField    string `toml:"y_field" json:"y_field,omitempty"`

	Unit           string   `toml:"unit" json:"unit,omitempty"`                       // biomass, distances, consumers, existing plants
	UsableFraction *float64 `toml:"usable_fraction" json:"usable_fraction,omitempty"` // biomass, consumers
	Spread         string   `toml:"spread" json:"spread,omitempty"`                   // biomass
	DemandField    string   `toml:"demand_field" json:"demand_field,omitempty"`       // consumers
	// LinkM joins consumers that are this near into one heat network. Nil joins none, not even those that touch.
	LinkM *float64 `toml:"link_m" json:"link_m,omitempty"`
	// MinMWhPerHa is the heat density that a pixel of a consumers raster must exceed.
	MinMWhPerHa  float64 `toml:"min_mwh_per_ha" json:"min_mwh_per_ha,omitempty"`
	LevelField   string  `toml:"level_field" json:"level_field,omitempty"`       // roads
	AreaKM2Field string  `toml:"area_km2_field" json:"area_km2_field,omitempty"` // constraints
	// SiteField and SiteBand hold an environment layer's cost per site; Field and Band, its cost per tonne.
	SiteField string `toml:"site_field" json:"site_field,omitempty"`
	SiteBand  int    `toml:"site_band" json:"site_band,omitempty"`
	// TonnesPerMW turns the megawatts of existing plants into tonnes a year.
	TonnesPerMW float64 `toml:"tonnes_per_mw" json:"tonnes_per_mw,omitempty"`

	// Values picks the pixels of a raster that is a mask. Empty picks all that are not zero.
	Values []float64 `toml:"values" json:"values,omitempty"`

	// These three belong to constraints.
	Name    string   `toml:"name" json:"name,omitempty"`
	Forbids []string `toml:"forbids" json:"forbids,omitempty"`
	BufferM float64  `toml:"buffer_m" json:"buffer_m,omitempty"`
}

// Join is a table whose columns features get, by a code that both have.
type Join struct {
	AbsPath string `toml:"-" json:"-"`
	Path    string `toml:"path" json:"path"`
	On      string `toml:"on" json:"on"`
	// Column is the table's name for the code, if that is not On.
	Column string `toml:"column" json:"column,omitempty"`
	// Layer picks a sheet, or one of several tables.
	Layer string `toml:"layer" json:"layer,omitempty"`
}

// AmountFactor is Factor, or 1 if there is none.
func (l Layer) AmountFactor() float64 { return cmp.Or(l.Factor, 1) }

// HoldsTotals reports whether the layer's amounts add up from feature to feature, as rates and prices do not.
func (l Layer) HoldsTotals() bool {
	isSupply := l.Role == RoleBiomass || l.Role == RoleConsumers || l.Role == RoleExistingPlants
	return isSupply && !strings.Contains(l.Unit, "/ha")
}

// Key names the layer within its scenario, as in "layers.roads" or "layers.constraints[lakes]".
func (l Layer) Key() string {
	if l.Role == RoleConstraint {
		return "layers.constraints[" + l.Name + "]"
	}
	return "layers." + string(l.Role)
}

// Source is the path as the scenario wrote it, or the table.
func (l Layer) Source() string {
	if l.Table != "" {
		return l.Table
	}
	const shown = 3
	paths := l.Paths()
	if len(paths) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(paths[:shown], ", "), len(paths)-shown)
	}
	return strings.Join(paths, ", ")
}

// All lists the layers that are present, each with its Role set.
func (l *Layers) All() []*Layer {
	var all []*Layer
	for _, spec := range Roles {
		first := len(all)
		switch field := l.field(spec.Role).Interface().(type) {
		case *Layer:
			if field != nil {
				all = append(all, field)
			}
		case []Layer:
			for i := range field {
				all = append(all, &field[i])
			}
		}
		for _, layer := range all[first:] {
			layer.Role = spec.Role
		}
	}
	return all
}

// Forbidding lists the constraints that forbid siting, or harvest.
func (l *Layers) Forbidding(what string) []Layer {
	return slices.DeleteFunc(slices.Clone(l.Constraints), func(c Layer) bool { return !slices.Contains(c.Forbids, what) })
}

var layerFields = keysOf(reflect.TypeFor[Layers]())

func (l *Layers) field(role Role) reflect.Value {
	return reflect.ValueOf(l).Elem().FieldByIndex(layerFields[string(role)].Index)
}
