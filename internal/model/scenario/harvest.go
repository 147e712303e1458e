package scenario

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// The values of layers.biomass.spread.
const (
	SpreadEvenly  = "evenly"
	SpreadOnTypes = "types"
)

// HarvestSystem is one [[harvest_systems]] entry. A nil limit does not apply.
type HarvestSystem struct {
	Name        string   `toml:"name" json:"name"`
	MaxSlopeDeg *float64 `toml:"max_slope_deg" json:"max_slope_deg,omitempty"`
	MaxRoadKM   *float64 `toml:"max_road_km" json:"max_road_km,omitempty"`
	CostPerT    float64  `toml:"cost_per_t" json:"cost_per_t"`
	CostPerTKM  float64  `toml:"cost_per_t_km" json:"cost_per_t_km"`
	// HarvestKgPerT is nil where emissions.harvest_kg_per_t applies.
	HarvestKgPerT *float64 `toml:"harvest_kg_per_t" json:"harvest_kg_per_t,omitempty"`
}

// HarvestChoice says which system takes the wood on each kind of ground. It holds no price,
// so it stays the same when prices change but the cheapest system does not.
type HarvestChoice struct {
	// SlopesDeg are the ascending limits that part the ground into classes of slope. A limit belongs to the class below it.
	SlopesDeg []float64
	// Zones has a list for each class, from the road outwards. The last is for ground above every limit, or of unknown slope.
	Zones [][]HarvestZone
}

// HarvestZone is the ground up to a distance from the road.
type HarvestZone struct {
	UpToKM float64
	// System counts from 1, and is 0 where none can work.
	System int
}

// noLimit is finite, as JSON has no infinity.
const noLimit = math.MaxFloat64

func limitOf(stated *float64) float64 {
	if stated == nil {
		return noLimit
	}
	return *stated
}

// HarvestChoice has no zones if the scenario has no systems. Limits of slope need layers.elevation.
func (s *Scenario) HarvestChoice() (choice HarvestChoice) {
	if len(s.HarvestSystems) == 0 {
		return choice
	}
	if s.Layers.Elevation == nil {
		return HarvestChoice{Zones: [][]HarvestZone{s.harvestZones(0)}}
	}
	for _, system := range s.HarvestSystems {
		if system.MaxSlopeDeg != nil {
			choice.SlopesDeg = append(choice.SlopesDeg, *system.MaxSlopeDeg)
		}
	}
	slices.Sort(choice.SlopesDeg)
	choice.SlopesDeg = slices.Compact(choice.SlopesDeg)
	for _, slopeDeg := range append(slices.Clone(choice.SlopesDeg), noLimit) {
		choice.Zones = append(choice.Zones, s.harvestZones(slopeDeg))
	}
	return choice
}

// harvestZones tries the systems between each two distances at which the cheapest can change.
func (s *Scenario) harvestZones(slopeDeg float64) (zones []HarvestZone) {
	ends := []float64{noLimit}
	for _, a := range s.HarvestSystems {
		ends = append(ends, limitOf(a.MaxRoadKM))
		for _, b := range s.HarvestSystems {
			if a.CostPerT < b.CostPerT && a.CostPerTKM > b.CostPerTKM {
				ends = append(ends, (b.CostPerT-a.CostPerT)/(a.CostPerTKM-b.CostPerTKM))
			}
		}
	}
	slices.Sort(ends)
	start := 0.0
	for _, end := range slices.Compact(ends) {
		system := s.cheapestSystem(slopeDeg, start+min(end-start, 1)/2)
		if last := len(zones) - 1; last >= 0 && zones[last].System == system {
			zones = zones[:last]
		}
		zones, start = append(zones, HarvestZone{UpToKM: end, System: system}), end
	}
	return zones
}

// cheapestSystem prefers the first of those that cost the same.
func (s *Scenario) cheapestSystem(slopeDeg, roadKM float64) (cheapest int) {
	least := math.Inf(1)
	for i, system := range s.HarvestSystems {
		cost := system.CostPerT + system.CostPerTKM*roadKM
		if cost < least && slopeDeg <= limitOf(system.MaxSlopeDeg) && roadKM <= limitOf(system.MaxRoadKM) {
			cheapest, least = i+1, cost
		}
	}
	return cheapest
}

// SpreadsOnTypes reports whether each polygon's total goes to the listed types inside it.
func (s *Scenario) SpreadsOnTypes() bool {
	return s.Layers.Biomass != nil && s.Layers.Biomass.Spread == SpreadOnTypes
}

// TypeWeights is what a hectare of each of [[biomass_types]] counts for: its yield where yields give or spread the tonnes, and else 1.
func (s *Scenario) TypeWeights() []float64 {
	weights := slices.Repeat([]float64{1}, len(s.BiomassTypes))
	if s.Layers.Biomass == nil || s.SpreadsOnTypes() && s.hasYields() {
		for i, kind := range s.BiomassTypes {
			weights[i] = kind.YieldTPerHaYear
		}
	}
	return weights
}

func (s *Scenario) validateHarvestSystems(f *findings) {
	names := map[string]string{}
	for i, system := range s.HarvestSystems {
		key := entry("harvest_systems", i) + "."
		if strings.TrimSpace(system.Name) == "" {
			f.missing(key+"name", `name the system, as in name = "forwarder"`)
		}
		f.unique(key+"name", system.Name, names)
		f.within(key+"max_slope_deg", orZero(system.MaxSlopeDeg), 0, 90)
		if system.MaxRoadKM != nil {
			f.positive(key+"max_road_km", *system.MaxRoadKM)
		}
		f.notNegative(key+"cost_per_t", system.CostPerT)
		f.notNegative(key+"cost_per_t_km", system.CostPerTKM)
		f.notNegative(key+"harvest_kg_per_t", orZero(system.HarvestKgPerT))
	}
}

func (s *Scenario) validateSpread(f *findings) {
	const key = "layers.biomass.spread"
	biomass := s.Layers.Biomass
	if biomass == nil || !f.states(key) {
		return
	}
	f.oneOf(key, &biomass.Spread, SpreadEvenly, SpreadOnTypes)
	switch {
	case !s.SpreadsOnTypes():
	case biomass.Unit == UnitTonnesPerHa || biomass.Unit == UnitTonnesPerHaYear:
		f.add(key, fmt.Sprintf("needs a total for each polygon, but unit is %q", biomass.Unit), `remove it, or give totals in "t/yr" or "t"`)
	case !f.states("layers.biomass_type") || len(s.BiomassTypes) == 0:
		f.add(key, `is "types", but no types are given`, "add [layers.biomass_type], and a [[biomass_types]] for each class that holds the wood")
	case s.hasYields():
		for i := range s.BiomassTypes {
			if yield := entry("biomass_types", i) + ".yield_t_per_ha_year"; !f.states(yield) {
				f.missing(yield, "the totals are spread by yield, so state it for every type or for none")
			}
		}
	}
}

// longestSkidKM is further than wood is brought to a road, so a larger limit is probably in metres.
const longestSkidKM = 20

func (s *Scenario) warnOfHarvestSystems(f *findings) {
	for i, system := range s.HarvestSystems {
		key := entry("harvest_systems", i) + "."
		if !f.states(key + "cost_per_t") {
			f.add(key+"cost_per_t", "is not stated, so it is 0", "state it, as the wood goes to the cheapest system")
		}
		if orZero(system.MaxRoadKM) > longestSkidKM {
			f.add(key+"max_road_km", "is "+number(*system.MaxRoadKM)+" km", "if that is in metres, divide it by 1000")
		}
	}
	if len(s.HarvestSystems) > 0 {
		for _, key := range []string{"costs.collection_per_t", "costs.collection_per_t_km"} {
			f.noEffect(key, "[[harvest_systems]] give the cost of collection", "remove it")
		}
	}
}
