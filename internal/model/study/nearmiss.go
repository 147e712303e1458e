package study

import (
	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/optimize"
)

// NearMiss is a plant that does not pay, with the figures at which it would. Each is nil where none is enough.
type NearMiss struct {
	Plant
	ElectricityPerMWh, HeatPerMWh, Grant *float64
}

// NearMiss changes one figure at a time, for a plant that stands alone. At another heat price or grant, it may lay another pipe.
func (s *Study) NearMiss(sc *scenario.Scenario, chosen optimize.Plant) NearMiss {
	plants, economics := []optimize.Plant{chosen}, finance.New(sc)
	built := s.Built(sc, economics, plants, optimize.Plan{Plants: plants}.Pipes())[0]
	miss := NearMiss{Plant: s.appraisePlant(sc, economics, chosen, built)}
	miss.ElectricityPerMWh = miss.Account.BreakEvenElectricityPerMWh()

	deliveries := s.Deliveries(sc, chosen)
	try := func(pipeKM, soldMWh float64) {
		account := func(e *finance.Economics) finance.Account {
			return e.Plant(miss.Type, s.Sites[chosen.Site].Place).WithHeat(pipeKM, soldMWh).Account(deliveries)
		}
		if budget := sc.Optimize.Budget; budget == nil || account(economics).Investment <= *budget {
			miss.HeatPerMWh = lower(miss.HeatPerMWh, breakEven(sc, func(f *scenario.Finance) *float64 { return &f.HeatPerMWh }, account))
			miss.Grant = lower(miss.Grant, breakEven(sc, func(f *scenario.Finance) *float64 { return &f.Grant }, account))
		}
	}
	try(0, 0)
	for _, pipe := range s.pipes(chosen.Site, s.longestPipesKM(sc)) {
		try(pipe.KM, min(economics.HeatMWh(miss.Type), s.Networks[pipe.Network].limitMWh()))
	}
	if miss.Grant != nil && *miss.Grant > 1 {
		miss.Grant = nil
	}
	return miss
}

func lower(a, b *float64) *float64 {
	if a == nil || b != nil && *b < *a {
		return b
	}
	return a
}

// breakEven is the value of a key at which an account's NPV, which must be linear in it, rises through 0.
func breakEven(sc *scenario.Scenario, key func(*scenario.Finance) *float64, account func(*finance.Economics) finance.Account) *float64 {
	npvAt := func(value float64) float64 {
		changed := *sc
		*key(&changed.Finance) = value
		return account(finance.New(&changed)).NPV()
	}
	atZero, atOne := npvAt(0), npvAt(1)
	if atOne <= atZero {
		return nil
	}
	return new(atZero / (atZero - atOne))
}
