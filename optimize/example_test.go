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

// Two plants could sell a town 115,000 MWh a year, but it needs only 92,000.
func ExampleProblem_SellHeat() {
	p := optimize.Problem{
		HeatMWh:  []float64{35_000, 80_000},
		Networks: []optimize.Network{{Name: "town", DemandMWh: 92_000, Gain: 200}},
		Sites:    []optimize.Site{{Pipes: []optimize.Pipe{{Cost: 1e6}}}, {Pipes: []optimize.Pipe{{Cost: 3e6}}}},
	}
	sales, err := p.SellHeat([]optimize.Choice{{Site: 0, Type: 0}, {Site: 1, Type: 1}}, optimize.Pipes{0: 0, 1: 0})
	if err != nil {
		log.Fatal(err)
	}
	for _, sale := range sales {
		fmt.Printf("%.0f MWh, NPV %.0f\n", sale.SoldMWh, sale.NPV)
	}
	// Output:
	// 28000 MWh, NPV 4600000
	// 64000 MWh, NPV 9800000
}

func ExampleInputError() {
	_, err := optimize.ReadInstance(strings.NewReader(`{"types": [{"name": "small", "demand": -1}], "cells": {"biomass": []}, "sites": []}`))
	var fault *optimize.InputError
	if errors.As(err, &fault) {
		fmt.Println(fault.Place, fault.Cause)
	}
	// Output: types[0].demand is -1
}
