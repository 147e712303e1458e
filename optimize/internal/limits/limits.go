// Package limits states the linear limits on which plants may be built, once for every method.
// The checker does not use it.
package limits

import (
	"slices"
	"strconv"

	"github.com/fuelshed/fuelshed/internal/model/standalone"
	"github.com/fuelshed/fuelshed/optimize"
)

// Plant is what a limit needs to know of a plant.
type Plant struct {
	optimize.Choice
	PipeInvestment float64
}

// Limit keeps the sum of the plants' weights from Low to High.
type Limit struct {
	Name      string // letters, digits and underscores
	Low, High float64
	Weight    func(Plant) float64 // never negative
	// Count marks a limit whose weights are all 0 or 1. No other has a Low above 0.
	Count bool
}

// Table holds the limits of a problem.
type Table struct {
	Plants Limit   // of all types together
	Types  []Limit // by type
	Terms  []Limit // the investor's; a new kind of limit is one more of these

	MostPlants int // Plants.High, or the number of sites if that is less
}

// Of returns the limits of a problem.
func Of(p optimize.Problem) Table {
	var t Table
	fewest, most := 0, 0
	for k, kind := range p.Types {
		t.Types = append(t.Types, count("of_type"+strconv.Itoa(k), kind.Min, min(kind.Max, len(p.Sites)), func(plant Plant) bool { return plant.Type == k }))
		fewest, most = fewest+kind.Min, most+min(kind.Max, len(p.Sites))
	}
	if p.MaxPlants != nil {
		most = min(most, *p.MaxPlants)
	}
	t.MostPlants = min(most, len(p.Sites))
	t.Plants = count("plants", max(fewest, p.MinPlants), most, func(Plant) bool { return true })
	if p.Budget != nil {
		t.Terms = append(t.Terms, Limit{Name: "budget", High: *p.Budget, Weight: func(plant Plant) float64 {
			return p.Sites[plant.Site].Investment[plant.Type] + plant.PipeInvestment
		}})
	}
	if len(p.RequireOneOf) > 0 {
		listed := make([]bool, len(p.Sites))
		for _, i := range p.RequireOneOf {
			listed[i] = true
		}
		t.Terms = append(t.Terms, count("one_of", 1, len(p.Sites), func(plant Plant) bool { return listed[plant.Site] }))
	}
	return t
}

func count(name string, fewest, most int, counts func(Plant) bool) Limit {
	return Limit{Name: name, Low: float64(fewest), High: float64(most), Count: true, Weight: func(plant Plant) float64 {
		if counts(plant) {
			return 1
		}
		return 0
	}}
}

// All lists the investor's terms, then the types' counts, then the total.
func (t Table) All() []Limit { return slices.Concat(t.Terms, t.Types, []Limit{t.Plants}) }

// Allows reports whether the plants keep every limit.
func (t Table) Allows(plants []Plant) bool {
	return !slices.ContainsFunc(t.All(), func(l Limit) bool {
		used := l.Used(plants)
		return used < l.Low || l.Exceeds(used)
	})
}

// Used sums the plants' weights.
func (l Limit) Used(plants []Plant) (used float64) {
	for _, plant := range plants {
		used += l.Weight(plant)
	}
	return used
}

// Exceeds reports whether a sum of weights is above High by more than rounding.
func (l Limit) Exceeds(used float64) bool { return used > l.High+standalone.Rounding*l.High }
