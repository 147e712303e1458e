package scenario

import (
	"fmt"
	"slices"
	"time"
)

// Validate checks the settings of a solve that has no scenario.
func (o Optimize) Validate() error {
	f := &findings{}
	o.validate(f)
	return f.err()
}

func (o Optimize) validate(f *findings) {
	f.exactly("optimize.model", o.Model, "mixed", "binary")
	f.exactly("optimize.method", o.Method, "auto", "exact", "milp", "ga", "hybrid")
	f.exactly("optimize.engine", o.Engine, "auto", "highs", "cbc")
	f.exactly("optimize.areas", o.Areas, "cheapest", "rings")
	f.rate("optimize.gap", o.Gap)
	if o.TimeLimit < 0 {
		f.add("optimize.time_limit", "is "+time.Duration(o.TimeLimit).String(), `give a time such as "90s", or "0s" for no limit`)
	}
	f.within("optimize.threads", float64(o.Threads), 0, 4096)
	f.within("optimize.population", float64(o.Population), 2, 100_000)
	f.positive("optimize.generations", float64(o.Generations))
	f.share("optimize.crossover", o.Crossover)
	f.share("optimize.mutation", o.Mutation)
	f.counts("optimize.min_plants", o.MinPlants, "optimize.max_plants", o.MaxPlants)
	f.notNegative("optimize.budget", orZero(o.Budget))
	f.within("optimize.alternatives", float64(o.Alternatives), 0, 100)
	f.positive("optimize.alternative_distance_km", o.AlternativeDistanceKM)

	for i, site := range o.Require {
		if slices.Contains(o.Require[:i], site) {
			f.add("optimize.require", fmt.Sprintf("lists %q twice", site), "a site holds one plant, so list it once")
		}
		if slices.Contains(o.Forbid, site) {
			f.add("optimize.forbid", fmt.Sprintf("lists %q, which optimize.require lists too", site), "take it out of one of them")
		}
	}
	if o.MaxPlants != nil && len(o.Require) > *o.MaxPlants && !f.isSettled("optimize.max_plants") {
		f.add("optimize.require", fmt.Sprintf("lists %d sites, but optimize.max_plants is %d", len(o.Require), *o.MaxPlants),
			"require fewer sites or allow more plants")
	}
}

// exactly is oneOf for a value that may come from a flag, and so cannot be respelt here.
func (f *findings) exactly(key, value string, choices ...string) {
	if !slices.Contains(choices, value) {
		f.add(key, fmt.Sprintf("is %q", value), "use "+alternatives(choices))
	}
}
