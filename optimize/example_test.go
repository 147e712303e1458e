package optimize_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"

	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/exact"
)

// Two sites want the same two cells, which can feed one plant.
func Example() {
	in, err := optimize.NewInstance(optimize.Problem{
		Types: []optimize.PlantType{{Name: "small", Demand: 45_000, Max: 2}},
		Cells: optimize.Cells{Biomass: []float64{30_000, 20_000}},
		Sites: []optimize.Site{
			{Name: "north", Cost: []float64{-12e6}, Cells: []int32{0, 1}, Gain: []float64{-170, -200}},
			{Name: "south", Cost: []float64{-12e6}, Cells: []int32{0, 1}, Gain: []float64{-200, -170}},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	plan, err := exact.Solve(context.Background(), in, optimize.Settings{Model: optimize.Mixed, Gap: 1e-4})
	if err == nil {
		err = optimize.Check(in, plan)
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s, NPV %.0f\n", plan.Status, plan.NPV)
	for _, plant := range plan.Plants {
		fmt.Println(in.Problem().Sites[plant.Site].Name, "buys", plant.Shares, "of cells", plant.Cells)
	}
	// Output:
	// optimal, NPV 3900000
	// north buys [1 0.75] of cells [0 1]
}

func ExampleInputError() {
	_, err := optimize.ReadInstance(strings.NewReader(`{"types": [{"name": "small", "demand": -1}], "cells": {"biomass": []}, "sites": []}`))
	var fault *optimize.InputError
	if errors.As(err, &fault) {
		fmt.Println(fault.Place, fault.Cause)
	}
	// Output: types[0].demand is -1
}
