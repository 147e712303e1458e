package scenario

import "cmp"

// Candidates is the [candidates] section. A nil limit does not filter.
type Candidates struct {
	MaxRoadKM     *float64 `toml:"max_road_km" json:"max_road_km,omitempty"`
	MaxGridKM     *float64 `toml:"max_grid_km" json:"max_grid_km,omitempty"`
	MaxConsumerKM *float64 `toml:"max_consumer_km" json:"max_consumer_km,omitempty"`
	MaxSlopeDeg   *float64 `toml:"max_slope_deg" json:"max_slope_deg,omitempty"`
	MaxElevationM *float64 `toml:"max_elevation_m" json:"max_elevation_m,omitempty"`
	SpacingKM     float64  `toml:"spacing_km" json:"spacing_km,omitempty"`
}

// Measure is a number that every place has, such as its slope or its distance to a road.
type Measure struct {
	// Raster gives the number directly. Without that layer it is the slope of SlopeOf, or the kilometres to DistanceTo.
	Raster, SlopeOf, DistanceTo Role
	// Required is true if costs depend on the number, so that no plant may stand where it is missing.
	Required bool
	// Known and Unknown describe the places that have the number and those that lack it, if any can.
	Known, Unknown string
}

// The measures that are also used outside the siting filters.
var (
	Elevation = Measure{Raster: RoleElevation, Known: "with an elevation", Unknown: "not covered by layers.elevation"}
	Slope     = Measure{SlopeOf: RoleElevation, Known: Elevation.Known, Unknown: Elevation.Unknown}
	RoadKM    = Measure{
		Raster: RoleRoadDistance, DistanceTo: RoleRoads, Required: true,
		Known: "with a distance to road and grid", Unknown: "not covered by a distance raster",
	}
	GridKM     = Measure{Raster: RoleGridDistance, DistanceTo: RolePowerGrid, Required: true, Known: RoadKM.Known, Unknown: RoadKM.Unknown}
	ConsumerKM = Measure{DistanceTo: RoleConsumers}
)

// SitingFilter is a limit on a measure: a maximum, unless IsMinimum.
type SitingFilter struct {
	// Key is its key under [candidates]. Limit is nil if the scenario does not state it.
	Key       string
	Limit     *float64
	IsMinimum bool
	Measure   Measure
	// Passes and Fails describe the places on each side of the limit, which takes the place of %g.
	Passes, Fails string
	validate      func(f *findings, key string, limit float64)
}

// Filters is the table of siting filters, in the order in which they are applied.
func (c Candidates) Filters() []SitingFilter {
	distance := (*findings).notNegative
	angle := func(f *findings, key string, limit float64) { f.within(key, limit, 0, 90) }
	return []SitingFilter{
		{
			Key: "max_elevation_m", Limit: c.MaxElevationM, Measure: Elevation,
			Passes: "no higher than %g m", Fails: "elevation above %g m",
		},
		{
			Key: "max_slope_deg", Limit: c.MaxSlopeDeg, Measure: Slope, validate: angle,
			Passes: "no steeper than %g°", Fails: "slope above %g°",
		},
		{
			Key: "max_road_km", Limit: c.MaxRoadKM, Measure: RoadKM, validate: distance,
			Passes: "within %g km of a road", Fails: "more than %g km from a road",
		},
		{
			Key: "max_grid_km", Limit: c.MaxGridKM, Measure: GridKM, validate: distance,
			Passes: "within %g km of the power grid", Fails: "more than %g km from the power grid",
		},
		{
			Key: "max_consumer_km", Limit: c.MaxConsumerKM, Measure: ConsumerKM, validate: distance,
			Passes: "within %g km of a consumer", Fails: "more than %g km from a consumer",
		},
	}
}

// usualRole is the layer that messages name as the source of the measure.
func (m Measure) usualRole() Role { return cmp.Or(m.DistanceTo, m.SlopeOf, m.Raster) }

func (c Candidates) validate(f *findings) {
	for _, filter := range c.Filters() {
		if filter.Limit != nil && filter.validate != nil {
			filter.validate(f, "candidates."+filter.Key, *filter.Limit)
		}
	}
	f.notNegative("candidates.spacing_km", c.SpacingKM)
}
