package scenario

import (
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/fuelshed/fuelshed/internal/base/schedule"
)

// The name becomes a schema, and a part of role names that PostgreSQL cuts at 63 bytes.
const maxNameLength = 48

var (
	safeName      = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)
	reservedNames = []string{"public", "fuelshed", "information_schema", "postgis", "topology", "tiger", "tiger_data", "river", "extensions"}
)

// ValidateForRun checks what a run needs beyond a load. Call it after applying flags to Optimize.
func (s *Scenario) ValidateForRun() error {
	f := &findings{source: s.source}
	if s.Finance.Years == 0 && !f.states("finance.years") {
		f.missing("finance.years", "give the life of a plant under [finance], as in years = 20")
	}
	if len(s.PlantTypes) == 0 {
		f.missing("plant_types", "describe at least one kind of plant under [[plant_types]]")
	}
	s.Optimize.validate(f)
	s.validatePlantCounts(f)
	return f.err()
}

func (s *Scenario) validate(f *findings) {
	s.validateName(f)
	s.validateSchedule(f)
	s.Grid.validate(f)
	s.validateLayers(f)
	s.validateBiomassTypes(f)
	s.validateSpread(f)
	s.validateHarvestSystems(f)
	s.Candidates.validate(f)
	s.validateSupply(f)
	s.Finance.validate(f)
	f.amounts("costs", reflect.ValueOf(s.Costs))
	f.amounts("emissions", reflect.ValueOf(s.Emissions))
	s.validatePlantTypes(f)
	s.Optimize.validate(f)
	s.validatePlantCounts(f)
	s.Risk.validate(f)
	if change := s.Operations.MaxTonnesChange; change >= 5 {
		f.percentage("operations.max_tonnes_change", change)
	}
	f.notNegative("operations.max_tonnes_change", s.Operations.MaxTonnesChange)
	f.notNegative("operations.keep_runs", float64(s.Operations.KeepRuns))
}

func (s *Scenario) validateName(f *findings) {
	is := fmt.Sprintf("is %q", s.Name)
	switch {
	case s.Name == "":
		f.missing("name", `begin the file with a line such as name = "my_study"`)
	case !safeName.MatchString(s.Name):
		f.add("name", is, "it names a database schema, so use only a to z, digits and underscores, and begin with a letter")
	case len(s.Name) > maxNameLength:
		f.add("name", fmt.Sprintf("has %d characters", len(s.Name)), fmt.Sprintf("use at most %d", maxNameLength))
	case slices.Contains(reservedNames, s.Name) || strings.HasPrefix(s.Name, "pg_"):
		f.add("name", is+", a schema name that the database reserves", "choose another")
	default:
		return
	}
	s.Name = "" // so that no caller can take it for a schema
}

func (s *Scenario) validateSchedule(f *findings) {
	if _, err := time.LoadLocation(s.Timezone); err != nil || s.Timezone == "Local" {
		f.add("timezone", fmt.Sprintf("is %q", s.Timezone), `use an IANA zone such as "America/Santiago" or "UTC"`)
	}
	if s.Schedule = strings.TrimSpace(s.Schedule); s.Schedule == "" {
		return
	}
	is := fmt.Sprintf("is %q", s.Schedule)
	if strings.Contains(s.Schedule, "TZ=") {
		f.add("schedule", is, "give the zone in the key timezone")
		return
	}
	parsed, err := schedule.Parse(s.Schedule, "UTC")
	if err != nil {
		f.add("schedule", fmt.Sprintf("%s (%v)", is, err), `give minute, hour, day, month and weekday, as in "30 2 * * *" for 02:30 every day`)
		return
	}
	// The search looks five years ahead, so from any date it meets a 29 February.
	if parsed.Next(time.Date(2024, time.January, 1, 0, 0, 0, 0, time.UTC)).IsZero() {
		f.add("schedule", is+", a date that never occurs", "check the day and the month")
	}
}

func (g Grid) validate(f *findings) {
	if strings.TrimSpace(g.CRS) == "" {
		f.missing("grid.crs", `name a projected system in metres under [grid], as in crs = "EPSG:32718"`)
	}
	if g.CellSizeM == 0 && !f.states("grid.cell_size_m") {
		f.missing("grid.cell_size_m", "give the side of a cell under [grid], as in cell_size_m = 1000")
	}
	f.within("grid.cell_size_m", g.CellSizeM, 1, 1_000_000)
	const order = "give [xmin, ymin, xmax, ymax] in the metres of grid.crs"
	switch {
	case g.Bounds == nil:
	case len(g.Bounds) != 4:
		f.add("grid.bounds", fmt.Sprintf("has %d numbers", len(g.Bounds)), order)
	case g.Bounds[0] >= g.Bounds[2] || g.Bounds[1] >= g.Bounds[3]:
		f.add("grid.bounds", "has a minimum that is not below its maximum", order)
	case slices.Min(g.Bounds) >= -180 && slices.Max(g.Bounds) <= 180 && g.Bounds[2]-g.Bounds[0] < g.CellSizeM:
		f.add("grid.bounds", "seems to be in degrees", order)
	}
}

func (s *Scenario) validateSupply(f *findings) {
	supply := &s.Supply
	f.positive("supply.radius_km", supply.RadiusKM)
	if supply.RadiusKM > 5000 {
		f.wrong("supply.radius_km", supply.RadiusKM, "it is in kilometres, not metres, and at most 5000")
	}
	f.within("supply.detour_factor", supply.DetourFactor, 1, 10)
	f.heatValue("supply.reference_heat_gj_per_t", supply.ReferenceHeatGJPerT)
	f.oneOf("supply.distance", &supply.Distance, DistanceStraight, DistanceRoad)
	f.within("supply.road_snap_m", supply.RoadSnapM, 0, 5000)
	for _, class := range slices.Sorted(maps.Keys(supply.RoadFactors)) {
		key := "supply.road_factors." + class
		f.within(key, supply.RoadFactors[class], 0.01, 100)
	}
	if supply.Distance != DistanceRoad || f.touches("layers.roads") {
		return
	}
	if s.Layers.Roads == nil {
		f.add("supply.distance", `is "road", but there are no roads`, `add [layers.roads], or use "straight"`)
	} else if len(supply.RoadFactors) > 0 && s.Layers.Roads.Field == "" {
		f.add("supply.road_factors", "needs the class of each road", "name its column with field under [layers.roads]")
	}
}

func orZero(value *float64) float64 {
	if value == nil {
		return 0
	}
	return *value
}
