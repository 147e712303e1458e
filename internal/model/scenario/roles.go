package scenario

import (
	"slices"
	"strings"
)

// Role is what a layer is for: its key under [layers].
type Role string

// The roles of layers.
const (
	RoleRegion         Role = "region"
	RoleBiomass        Role = "biomass"
	RoleBiomassType    Role = "biomass_type"
	RoleElevation      Role = "elevation"
	RoleRoads          Role = "roads"
	RolePowerGrid      Role = "power_grid"
	RoleConsumers      Role = "consumers"
	RoleRoadDistance   Role = "road_distance"
	RoleGridDistance   Role = "grid_distance"
	RoleConstraint     Role = "constraints"
	RoleCandidates     Role = "candidates"
	RoleCandidateZone  Role = "candidate_zone"
	RoleBuildingTax    Role = "building_tax"
	RoleEnvironment    Role = "environment"
	RoleExistingPlants Role = "existing_plants"
)

// RasterUse is what a role makes of a raster's pixels.
type RasterUse int

// The uses of a raster.
const (
	NoRaster      RasterUse = iota
	RasterMeans             // each cell's mean
	RasterTonnes            // each cell's sum
	RasterClasses           // each cell's hectares by class
	RasterMask              // polygons around the selected pixels
	RasterSites             // a point in each selected cell
	RasterPatches           // a feature for each patch of pixels, with their sum
)

// VectorUse is what a role keeps of a feature's geometry.
type VectorUse int

// The uses of a feature.
const (
	NoVector      VectorUse = iota
	KeepAreas               // its polygons
	KeepParts               // a row for each dimension that it has
	KeepWhole               // one row, of its highest dimension
	KeepOnePoint            // one point on it
	KeepEachPoint           // each of its points, or else one point on it
)

// RoleSpec says how the layers of one role are validated, loaded and published.
type RoleSpec struct {
	Role   Role
	Raster RasterUse
	Vector VectorUse

	// keys are those that the role reads besides anyLayerKeys.
	keys string
	// units are the values of the key unit. It is required unless the file may state it.
	units      []string
	unitInFile bool
	// hasNames is true if name_field has an effect.
	hasNames bool

	// Quantity names the layer's numbers in messages, and Max is the largest possible, before the unit is applied.
	Quantity string
	Max      float64
	// UsualUnit is that of its numbers where the layer states none, and of their total.
	UsualUnit string
	// FieldHolds, if set, makes field required for features, and says in the error what it must hold.
	FieldHolds string
	// FieldIsClass is true if field holds a class, not a number.
	FieldIsClass bool

	// MayBeEmpty allows a layer with no features.
	MayBeEmpty bool
	// Sparse is true if a raster may have no data for much of the region, as for land without forest.
	Sparse bool
	// Published is true if the query inputs/<role> copies the layer into the scenario's schema.
	Published bool
}

// A name_field changes no figure, so one that is not used gets only a warning.
const (
	anyLayerKeys = "path table layer where crs encoding decimal name_field"
	rasterKeys   = " band nodata"
	maskKeys     = rasterKeys + " values"
	pointKeys    = " x_field y_field"
)

// Roles has a row for each field of Layers, in the order in which layers are loaded and listed in reports.
var Roles = []RoleSpec{
	{Role: RoleRegion, Raster: RasterMask, Vector: KeepAreas, keys: maskKeys, Published: true},
	{
		Role: RoleBiomass, Raster: RasterTonnes, Vector: KeepWhole, keys: "field unit usable_fraction spread" + rasterKeys + pointKeys,
		units:    []string{UnitTonnesPerYear, UnitTonnesPerHaYear, UnitTonnes, UnitTonnesPerHa},
		Quantity: "biomass", Max: 1e9, FieldHolds: "the biomass", Sparse: true,
	},
	{
		Role: RoleBiomassType, Raster: RasterClasses, Vector: KeepAreas, keys: "field" + rasterKeys,
		FieldHolds: "the class", FieldIsClass: true, Sparse: true,
	},
	{
		Role: RoleElevation, Raster: RasterMeans, keys: "field unit" + rasterKeys,
		units: []string{UnitMetres, UnitFeet}, unitInFile: true, UsualUnit: UnitMetres, Quantity: "an elevation", Max: 1e5,
	},
	{Role: RoleRoads, Vector: KeepParts, keys: "field level_field", FieldIsClass: true, Published: true},
	{Role: RolePowerGrid, Vector: KeepParts, keys: "field" + pointKeys, FieldIsClass: true, Published: true},
	{
		Role: RoleConsumers, Raster: RasterPatches, Vector: KeepWhole, hasNames: true,
		keys:  "demand_field usable_fraction link_m unit min_mwh_per_ha" + rasterKeys + pointKeys,
		units: []string{UnitMWhPerYear, UnitMWhPerHaYear}, unitInFile: true,
		UsualUnit: UnitMWhPerYear, Quantity: "a demand in MWh a year", Max: 1e12,
	},
	distanceRaster(RoleRoadDistance),
	distanceRaster(RoleGridDistance),
	{Role: RoleConstraint, Raster: RasterMask, Vector: KeepParts, keys: "name forbids buffer_m area_km2_field" + maskKeys + pointKeys, MayBeEmpty: true},
	{Role: RoleCandidates, Raster: RasterSites, Vector: KeepEachPoint, keys: maskKeys + pointKeys, hasNames: true},
	{Role: RoleCandidateZone, Raster: RasterMask, Vector: KeepAreas, keys: maskKeys, Published: true},
	{
		Role: RoleBuildingTax, Raster: RasterMeans, Vector: KeepAreas, keys: "field" + rasterKeys,
		Quantity: "a tax rate (write 0.005 for 0.5%)", Max: 1, FieldHolds: "the tax rate",
	},
	{
		Role: RoleEnvironment, Raster: RasterMeans, Vector: KeepAreas, keys: "field site_field site_band" + rasterKeys,
		Quantity: "a cost", Max: 1e15, FieldHolds: "the cost per tonne (or site_field, for that per site)",
	},
	{
		Role: RoleExistingPlants, Vector: KeepOnePoint, keys: "field unit tonnes_per_mw nodata" + pointKeys, hasNames: true,
		units:     []string{UnitTonnesPerYear, UnitMegawatts},
		UsualUnit: UnitTonnesPerYear, Quantity: "a plant's size", Max: 1e9, FieldHolds: "each plant's size", MayBeEmpty: true,
	},
}

func distanceRaster(role Role) RoleSpec {
	return RoleSpec{
		Role: role, Raster: RasterMeans, keys: "field unit" + rasterKeys,
		units: []string{UnitMetres, UnitKilometres}, Quantity: "a distance", Max: 2e7,
	}
}

// Spec is the role's row of Roles, or the zero RoleSpec.
func (r Role) Spec() RoleSpec {
	if i := slices.IndexFunc(Roles, func(spec RoleSpec) bool { return spec.Role == r }); i >= 0 {
		return Roles[i]
	}
	return RoleSpec{}
}

// TakesRaster reports whether a layer of the role may be a raster.
func (r Role) TakesRaster() bool { return r.Spec().Raster != NoRaster }

// TakesVector reports whether a layer of the role may be features.
func (r Role) TakesVector() bool { return r.Spec().Vector != NoVector }

func (s RoleSpec) ownKeys() []string {
	keys := strings.Fields(s.keys)
	if s.Quantity != "" {
		keys = append(keys, "factor")
	}
	if s.Vector != NoVector {
		keys = append(keys, "join")
	}
	return keys
}
