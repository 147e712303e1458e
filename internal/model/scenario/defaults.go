package scenario

import (
	"path"
	"strings"
	"time"
)

// The values of a layer's unit.
const (
	UnitTonnesPerYear   = "t/yr"
	UnitTonnesPerHaYear = "t/ha/yr"
	UnitTonnes          = "t"
	UnitTonnesPerHa     = "t/ha"
	UnitMetres          = "m"
	UnitFeet            = "ft"
	UnitKilometres      = "km"
	UnitMegawatts       = "MW"
	UnitMWhPerYear      = "MWh/yr"
	UnitMWhPerHaYear    = "MWh/ha/yr"
)

const (
	// Wood chips with about 42% of water give this.
	defaultHeatGJPerT = 10
	// One megawatt for 7,500 hours at 27% efficiency burns this much of such chips.
	defaultTonnesPerMW = 10_000
)

// DefaultOptimize is the [optimize] section of a scenario that states none.
func DefaultOptimize() Optimize {
	return Optimize{
		Model: "mixed", Method: "auto", Engine: "auto",
		Gap: 0.0001, TimeLimit: Duration(10 * time.Minute), Seed: 1,
		Areas: "cheapest", Population: 60, Generations: 240, Crossover: 0.6, Mutation: 0.25,
		AlternativeDistanceKM: 20,
	}
}

func withDefaults() *Scenario {
	return &Scenario{
		Supply: Supply{
			RadiusKM: 50, DetourFactor: 1, ReferenceHeatGJPerT: defaultHeatGJPerT,
			Distance: DistanceStraight, RoadSnapM: 100,
		},
		Finance:    Finance{CashFlow: CashFlowAfterTax},
		Optimize:   DefaultOptimize(),
		Operations: Operations{MaxTonnesChange: 0.5, KeepRuns: 365},
	}
}

// completeLayers fills in the defaults that depend on what else the file says.
func (s *Scenario) completeLayers() {
	for section, layer := range s.Layers.sections {
		s.locate(section, layer)
	}
	if biomass := s.Layers.Biomass; biomass != nil && biomass.UsableFraction == nil {
		biomass.UsableFraction = new(1.0)
	}
	for i := range s.Layers.Constraints {
		constraint := &s.Layers.Constraints[i]
		if constraint.Name == "" {
			constraint.Name = constraint.defaultName()
		}
		if constraint.Forbids == nil {
			constraint.Forbids = []string{ForbidsSiting, ForbidsHarvest}
		}
	}
	if mills := s.Layers.ExistingPlants; mills != nil {
		if mills.Unit == "" {
			mills.Unit = mills.impliedUnit()
		}
		if strings.EqualFold(mills.Unit, UnitMegawatts) && !s.source.states("layers.existing_plants.tonnes_per_mw") {
			mills.TonnesPerMW = defaultTonnesPerMW
		}
	}
	for i := range s.BiomassTypes {
		if kind := &s.BiomassTypes[i]; kind.Name == "" {
			kind.Name = string(kind.Code)
		}
	}
}

// locate finds the layer's files.
func (s *Scenario) locate(section string, l *Layer) {
	if l.Path != "" {
		l.AbsPath = s.locatePath(section+".path", l.Path)
	}
	for _, listed := range l.PathList {
		l.absPathList = append(l.absPathList, s.locatePath(section+".path", listed))
	}
	if l.Join != nil {
		l.Join.AbsPath = s.locatePath(section+".join.path", l.Join.Path)
	}
}

func (l Layer) defaultName() string {
	switch {
	case l.Layer != "":
		return l.Layer
	case l.Table != "":
		return l.Table
	case len(l.Paths()) == 0:
		return ""
	}
	base := path.Base(strings.ReplaceAll(l.Paths()[0], `\`, "/"))
	return strings.TrimSuffix(base, path.Ext(base))
}
