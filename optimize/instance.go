package optimize

import (
	"fmt"
	"math"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// largestMagnitude keeps every product and sum of an instance's numbers far from overflow.
const largestMagnitude = 1e18

// Instance is a validated Problem. It is shared between goroutines, so nobody
// may change the slices that it was built from or that it hands out.
type Instance struct {
	problem Problem
}

// NewInstance validates p and takes ownership of its slices. A site, type or network with no name is named
// after its index. An error is an [InputError], and names the place as the instance file does, such as sites[3].gain[7].
// Limits that are well formed but cannot be met are no error: the instance is infeasible.
func NewInstance(p Problem) (*Instance, error) {
	for _, validate := range []func(Problem) error{validateTypes, validateCells, validateSites, validateLimits, validateNetworks, validatePipes} {
		if err := validate(p); err != nil {
			return nil, err
		}
	}
	return &Instance{problem: p}, nil
}

// Problem returns the instance's data, for reading only.
func (in *Instance) Problem() Problem { return in.problem }

// InputError is the error that this package and the methods return for a fault in an instance, its
// file or the settings. Match it with errors.As. Its string fields are File, Place (such as
// "sites[3].gain[7]"), Cause and Remedy; all but Cause may be empty.
type InputError = problem.Input

func invalid(place, cause, remedy string) error {
	return &InputError{Place: place, Cause: cause, Remedy: remedy}
}

func isNumber(v float64) bool { return math.Abs(v) <= largestMagnitude }
func isAmount(v float64) bool { return v >= 0 && v <= largestMagnitude }

func notAnAmount(place string, v float64) error {
	return invalid(place, fmt.Sprintf("is %g", v), fmt.Sprintf("give a number from 0 to %g", largestMagnitude))
}

func notANumber(place string, v float64) error {
	return invalid(place, fmt.Sprintf("is %g", v), fmt.Sprintf("give a number within ±%g", largestMagnitude))
}

// names are those of the entries of one list, which must all differ.
type names struct {
	noun    string
	indexes map[string]int
}

func newNames(noun string) names { return names{noun, map[string]int{}} }

// add takes the name of the next entry, and makes one up if it is empty.
func (n names) add(name *string) error {
	index := len(n.indexes)
	if *name == "" {
		*name = fmt.Sprintf("%s %d", n.noun, index)
	}
	if first, used := n.indexes[*name]; used {
		return invalid(fmt.Sprintf("%ss[%d].name", n.noun, index), fmt.Sprintf("%q is also the name of %ss[%d]", *name, n.noun, first), "give each "+n.noun+" its own name")
	}
	n.indexes[*name] = index
	return nil
}

func wrongLength(place string, found, wanted int, each string) error {
	return invalid(place, fmt.Sprintf("has %d values, not %d", found, wanted), "give one for each "+each)
}

func validateTypes(p Problem) error {
	if len(p.Types) == 0 {
		return invalid("types", "is empty", "list at least one plant type")
	}
	names := newNames("type")
	for k := range p.Types {
		kind, place := &p.Types[k], fmt.Sprintf("types[%d]", k)
		if err := names.add(&kind.Name); err != nil {
			return err
		}
		if !isAmount(kind.Demand) {
			return notAnAmount(place+".demand", kind.Demand)
		}
		if err := validateCounts(place+".min", place+".max", kind.Min, kind.Max); err != nil {
			return err
		}
	}
	return nil
}

func validateCounts(fewestPlace, mostPlace string, fewest, most int) error {
	switch {
	case fewest < 0:
		return invalid(fewestPlace, fmt.Sprintf("is %d", fewest), "give 0 or more")
	case most < 0:
		return invalid(mostPlace, fmt.Sprintf("is %d", most), "give 0 or more")
	case fewest > most:
		return invalid(fewestPlace, fmt.Sprintf("is %d, above %s, which is %d", fewest, mostPlace, most), "lower the one or raise the other")
	}
	return nil
}

func validateCells(p Problem) error {
	cells := p.Cells
	for j, biomass := range cells.Biomass {
		if !isAmount(biomass) {
			return notAnAmount(fmt.Sprintf("cells.biomass[%d]", j), biomass)
		}
	}
	switch {
	case len(cells.Row) == 0 && len(cells.Col) == 0:
	case len(cells.Row) != len(cells.Biomass):
		return wrongLength("cells.row", len(cells.Row), len(cells.Biomass), "cell, or leave out both row and col")
	case len(cells.Col) != len(cells.Biomass):
		return wrongLength("cells.col", len(cells.Col), len(cells.Biomass), "cell, or leave out both row and col")
	}
	return nil
}

func validateSites(p Problem) error {
	names := newNames("site")
	lastListedBy := make([]int32, len(p.Cells.Biomass)) // a site's index, plus one
	for i := range p.Sites {
		site, place := &p.Sites[i], fmt.Sprintf("sites[%d]", i)
		if err := names.add(&site.Name); err != nil {
			return err
		}
		if site.Required && site.Forbidden {
			return invalid(place, fmt.Sprintf("%q is both required and forbidden", site.Name), "keep one of the two")
		}
		if err := validateMoney(p, site, place); err != nil {
			return err
		}
		if err := validateReach(site, place, int32(i+1), lastListedBy); err != nil {
			return err
		}
	}
	return nil
}

func validateMoney(p Problem, site *Site, place string) error {
	if len(site.Cost) != len(p.Types) {
		return wrongLength(place+".cost", len(site.Cost), len(p.Types), "type")
	}
	for k, cost := range site.Cost {
		if !isNumber(cost) && !math.IsInf(cost, 1) {
			return invalid(fmt.Sprintf("%s.cost[%d]", place, k), fmt.Sprintf("is %g", cost),
				fmt.Sprintf("give a number within ±%g, or null where the type is not allowed", largestMagnitude))
		}
	}
	if len(site.Investment) == 0 && p.Budget == nil {
		return nil
	}
	if len(site.Investment) != len(p.Types) {
		return wrongLength(place+".investment", len(site.Investment), len(p.Types), "type; a budget needs them at every site")
	}
	for k, investment := range site.Investment {
		if !isAmount(investment) {
			return notAnAmount(fmt.Sprintf("%s.investment[%d]", place, k), investment)
		}
	}
	return nil
}

func validateReach(site *Site, place string, stamp int32, lastListedBy []int32) error {
	if len(site.Gain) != len(site.Cells) {
		return wrongLength(place+".gain", len(site.Gain), len(site.Cells), "of the site's cells")
	}
	for n, j := range site.Cells {
		switch {
		case j < 0 || int(j) >= len(lastListedBy):
			return invalid(fmt.Sprintf("%s.cells[%d]", place, n), fmt.Sprintf("is %d, but there are %d cells", j, len(lastListedBy)),
				"give indexes into cells.biomass, counted from 0")
		case lastListedBy[j] == stamp:
			return invalid(fmt.Sprintf("%s.cells[%d]", place, n), fmt.Sprintf("repeats cell %d", j), "list each cell once")
		case !isNumber(site.Gain[n]):
			return notANumber(fmt.Sprintf("%s.gain[%d]", place, n), site.Gain[n])
		}
		lastListedBy[j] = stamp
	}
	return nil
}

func validateLimits(p Problem) error {
	most := math.MaxInt
	if p.MaxPlants != nil {
		most = *p.MaxPlants
	}
	if err := validateCounts("min_plants", "max_plants", p.MinPlants, most); err != nil {
		return err
	}
	if p.Budget != nil && !isAmount(*p.Budget) {
		return notAnAmount("budget", *p.Budget)
	}
	listed := make(map[int]bool, len(p.RequireOneOf))
	for n, i := range p.RequireOneOf {
		place := fmt.Sprintf("require_one_of[%d]", n)
		if i < 0 || i >= len(p.Sites) {
			return invalid(place, fmt.Sprintf("is site %d, but there are %d sites", i, len(p.Sites)), "list only sites of the instance")
		}
		if listed[i] {
			return invalid(place, fmt.Sprintf("repeats %q", p.Sites[i].Name), "list each site once")
		}
		listed[i] = true
	}
	return nil
}
