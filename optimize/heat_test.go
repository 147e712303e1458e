package optimize_test

import (
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/optimize"
)

const heatExample = `{"format": 2,
 "types": [{"name": "small", "demand": 0, "heat_mwh": 30}],
 "networks": [{"name": "town", "demand_mwh": 40, "gain": 2}],
 "cells": {"biomass": []},
 "sites": [{"name": "a", "cost": [1], "investment": [9], "cells": [], "gain": [], "pipes": [{"network": 0, "cost": 5, "investment": 4}]},
           {"name": "b", "cost": [1], "investment": [9], "cells": [], "gain": [], "pipes": [{"network": 0, "cost": 7, "investment": 6}]}]}`

// sharedTown is a valid plan of heatExample, in which both plants share the town.
func sharedTown() optimize.Plan {
	return optimize.Plan{Status: optimize.Optimal, Model: optimize.Mixed, NPV: 66, Bound: 66, Plants: []optimize.Plant{
		{Choice: optimize.Choice{Site: 0}, NPV: 34, Heat: &optimize.HeatSale{Pipe: optimize.Pipe{Cost: 5, Investment: 4}, SoldMWh: 20, NPV: 35}},
		{Choice: optimize.Choice{Site: 1}, NPV: 32, Heat: &optimize.HeatSale{Pipe: optimize.Pipe{Cost: 7, Investment: 6}, SoldMWh: 20, NPV: 33}},
	}}
}

func TestCheckFindsEachFaultInHeat(t *testing.T) {
	var p optimize.Problem
	var plants []optimize.Plant
	for _, c := range []struct {
		want  string
		spoil func()
	}{
		{"", func() { p.Budget = new(28.0) }},
		{"over the budget", func() { p.Budget = new(27.9) }},
		{"cannot lay", func() { plants[0].Heat.Network = 1 }},
		{"cannot lay", func() { plants[0].Heat.Investment = 0 }},
		{`sells 30 MWh to "town", where its share is 20`, func() { plants[0].Heat.SoldMWh, plants[1].Heat.SoldMWh = 30, 10 }},
		{"sells NaN", func() { plants[0].Heat.SoldMWh = math.NaN() }},
		{"its share is 30", func() { plants[1].Heat = nil }},
		{"its share is 0", func() { p.Networks[0].Gain = -1 }},
		{"is worth 35, but is stated as 40", func() { plants[0].Heat.NPV = 40 }},
		{"its NPV is 34", func() { plants[0].NPV = -1 }},
	} {
		plan := sharedTown()
		p, plants = read(t, heatExample).Problem(), plan.Plants
		c.spoil()
		err := optimize.Check(instance(t, p), plan)
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestAPlanNamesItsNetworks(t *testing.T) {
	var got strings.Builder
	err := optimize.WritePlan(&got, read(t, heatExample), sharedTown())
	if want := `"npv":34,"cells":[],"shares":[],"heat":{"network":"town","sold_mwh":20,"npv":35}}`; err != nil || !strings.Contains(got.String(), want) {
		t.Errorf("got %s, %v", got.String(), err)
	}
}

func TestEitherFormatKeepsTheOptimum(t *testing.T) {
	folded, kept := 0, 0
	for seed := range synth.Seeds(400) {
		in := synth.SmallWithHeat(seed)
		text := written(t, in)
		back := read(t, text)
		if strings.HasPrefix(text, `{"format":2,`) {
			got, want := back.Problem(), in.Problem()
			if kept++; !reflect.DeepEqual(got.Networks, want.Networks) || !reflect.DeepEqual(got.HeatMWh, want.HeatMWh) || written(t, back) != text {
				t.Fatalf("seed %d: reading changes %s", seed, text)
			}
		} else if folded++; strings.Contains(text, "pipes") || strings.Contains(text, "heat") {
			t.Fatalf("seed %d: format 1 has heat: %s", seed, text)
		}
		if got, want := synth.BruteForce(back, optimize.Mixed), synth.BruteForce(in, optimize.Mixed); got != want && math.Abs(got-want) > 1e-6 {
			t.Fatalf("seed %d: the optimum %g becomes %g", seed, want, got)
		}
	}
	if folded < 5 || kept < 5 {
		t.Errorf("%d instances of format 1, and %d of format 2", folded, kept)
	}
}

func TestFormat1IsWrittenWhereItSaysTheSame(t *testing.T) {
	for _, c := range []struct{ old, new, format string }{
		{"", "", "2"},
		{`40`, `60`, "1"},
		{`40`, `null`, "1"},
		{`"cells": {`, `"max_plants": 1, "cells": {`, "1"},
		{`"demand": 0`, `"demand": 0, "max": 1`, "1"},
		{`"cost": 7`, `"cost": 60`, "1"},
		{`40, "gain": 2}],`, `60, "gain": 2}], "budget": 28,`, "1"},
		{`40, "gain": 2}],`, `60, "gain": 2}], "budget": 27,`, "2"},
	} {
		if text := written(t, read(t, strings.Replace(heatExample, c.old, c.new, 1))); !strings.HasPrefix(text, `{"format":`+c.format) {
			t.Errorf("%s: got %s", c.new, text)
		}
	}
}

func TestFormat1IgnoresTheKeysOfHeat(t *testing.T) {
	text := strings.Replace(strings.Replace(example, `"min": 0`, `"heat_mwh": "?"`, 1), `"col": 0,`, `"col": 0, "pipes": 3,`, 1)
	if got := read(t, strings.Replace(text, `{`, `{"networks": {}, `, 1)).Problem(); !reflect.DeepEqual(got, read(t, example).Problem()) {
		t.Errorf("got %+v", got)
	}
}

func TestBadHeatNamesThePlace(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`"format": 2,`, `"networks": [], "format": 2,`, "must come before"},
		{`30`, `-30`, "types[0].heat_mwh: is -30"},
		{`, "heat_mwh": 30`, ``, `the key "heat_mwh" is missing`},
		{`40`, `-1`, "networks[0].demand_mwh: is -1"},
		{`"gain": 2`, `"gain": 1e30`, "networks[0].gain: is 1e+30"},
		{`2}]`, `2}, {"name": "town", "gain": 1}]`, `networks[1].name: "town" is also the name of networks[0]`},
		{`"network": 0`, `"network": 1`, "sites[0].pipes[0].network: is 1, but there are 1 networks"},
		{`4}`, `4}, {"network": 0, "cost": 1, "investment": 1}`, "sites[0].pipes[1].network: repeats"},
		{`"cost": 5, `, ``, `the key "cost" is missing`},
		{`"cost": 5`, `"cost": -1e19`, "sites[0].pipes[0].cost"},
		{`"investment": 6`, `"investment": -6`, "sites[1].pipes[0].investment: is -6"},
	} {
		_, err := optimize.ReadInstance(strings.NewReader(strings.Replace(heatExample, c.old, c.new, 1)))
		if !errors.As(err, new(*optimize.InputError)) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want an input error with %q", c.new, err, c.want)
		}
	}
}
