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

// NearMiss changes one figure at a time, for a plant that stands alone. At another heat price, it may lay another pipe.
func (s *Study) NearMiss(sc *scenario.Scenario, chosen optimize.Plant) NearMiss {
	plants := []optimize.Plant{chosen}
	laid := optimize.Plan{Plants: plants}.Pipes()
	deliveries := s.Deliveries(sc, chosen)
	economics := finance.New(sc)
	miss := NearMiss{Plant: s.appraisePlant(sc, economics, chosen, s.Built(sc, economics, plants, laid)[0])}
	miss.ElectricityPerMWh = miss.Account.BreakEvenElectricityPerMWh()

	if grant := breakEven(sc, func(f *scenario.Finance) *float64 { return &f.Grant }, func(e *finance.Economics) finance.Account {
		return s.Built(sc, e, plants, laid)[0].Account(deliveries)
	}); grant != nil && *grant <= 1 {
		miss.Grant = grant
	}
	for _, pipe := range s.pipes(chosen.Site, s.longestPipesKM(sc)) {
		withPipe := func(e *finance.Economics) finance.Account {
			soldMWh := min(e.HeatMWh(miss.Type), s.Networks[pipe.Network].limitMWh())
			return e.Plant(miss.Type, s.Sites[chosen.Site].Place).WithHeat(pipe.KM, soldMWh).Account(deliveries)
		}
		if budget := sc.Optimize.Budget; budget != nil && withPipe(economics).Investment > *budget {
			continue
		}
		price := breakEven(sc, func(f *scenario.Finance) *float64 { return &f.HeatPerMWh }, withPipe)
		if price != nil && (miss.HeatPerMWh == nil || *price < *miss.HeatPerMWh) {
			miss.HeatPerMWh = price
		}
	}
	return miss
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
