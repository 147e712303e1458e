package study

import (
	"maps"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/model/finance"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// Range brackets an amount of NPV. An end that is not known is infinite.
// For an NPV given up, both ends are +Inf where it is proved that there is no plan.
type Range struct{ AtLeast, AtMost float64 }

// Sensitivity says how firm a plan's choices are. Its lists are empty unless the scenario asks for it.
type Sensitivity struct {
	Regrets      []Regret
	Replacements []Replacement // in the order of the plants
	PriceLimits  []PriceLimit
}

// Regret is the NPV given up by building at a site.
type Regret struct {
	Site string
	Range
	// Type is what the plan behind AtMost builds there.
	Type *string
}

// Replacement is the NPV given up if no plant may stand near one of the plan's.
type Replacement struct {
	Site string
	Range
	Verdict Verdict
	// NewSites are those of the plan behind AtMost that the published plan lacks.
	NewSites []string
}

// Verdict says whether a plant's place matters.
type Verdict string

// The verdicts.
const (
	Firm      Verdict = "firm"
	CouldMove Verdict = "could move"
	Undecided Verdict = "undecided"
)

// FirmShare is the share of a plant's investment that its place must be worth for the plant to be firm.
// Costs that no layer shows, such as land and permits, can easily outweigh less.
const FirmShare = 0.02

// Judge gives a verdict only where the whole range supports it.
func Judge(givenUp Range, investment float64) Verdict {
	switch threshold := FirmShare * investment; {
	case givenUp.AtLeast > threshold:
		return Firm
	case givenUp.AtMost <= threshold:
		return CouldMove
	}
	return Undecided
}

// PriceLimit is the most that a real tonne of a cell could cost to buy, and how far that is above its price.
type PriceLimit struct {
	CellID                    int32
	PurchasePerT, PremiumPerT float64
}

// PriceLimits turns the falls in gain that cells can bear into purchase prices. It leaves out a cell that has no limit.
func (s *Study) PriceLimits(sc *scenario.Scenario, premiums map[int32]float64) (limits []PriceLimit) {
	economics := finance.New(sc)
	for _, j := range slices.Sorted(maps.Keys(premiums)) {
		// The gain is linear in the price.
		fuel, costlier := s.Cells[j].Fuel, s.Cells[j].Fuel
		costlier.PurchasePerT++
		premium := premiums[j] / (economics.Gain(&fuel, finance.Haul{}) - economics.Gain(&costlier, finance.Haul{}))
		if !math.IsInf(premium, 0) && !math.IsNaN(premium) {
			limits = append(limits, PriceLimit{s.Cells[j].ID, fuel.PurchasePerT + premium, premium})
		}
	}
	return limits
}

// Near lists the sites that are not [Study.FarFrom] a site.
func (s *Study) Near(site int, km float64) (near []int) {
	far := s.FarFrom([]int{site}, km)
	for i := range s.Sites {
		if _, isFar := slices.BinarySearch(far, i); !isFar {
			near = append(near, i)
		}
	}
	return near
}
