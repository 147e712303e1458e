package main

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/fuelshed/fuelshed/internal/base/mip"
	"github.com/fuelshed/fuelshed/optimize"
)

// textbook states the model as published, with nothing left out or added. It knows neither the investor's rules nor heat networks.
func textbook(p optimize.Problem, model optimize.Model) *mip.Model {
	m := &mip.Model{}
	byType, byCell := make([][]mip.Term, len(p.Types)), make([][]mip.Term, len(p.Cells.Biomass))
	var plants []mip.Term
	for i, site := range p.Sites {
		var built, notBuilt, fuel []mip.Term
		for k, cost := range site.Cost {
			if math.IsInf(cost, 1) {
				continue
			}
			y := m.AddColumn(fmt.Sprintf("y%d_%d", i, k), cost, true)
			built, notBuilt = append(built, mip.Term{Column: y, Factor: 1}), append(notBuilt, mip.Term{Column: y, Factor: -1})
			fuel = append(fuel, mip.Term{Column: y, Factor: -p.Types[k].Demand})
			byType[k] = append(byType[k], mip.Term{Column: y, Factor: 1})
		}
		plants = append(plants, built...)
		m.AddRow(fmt.Sprintf("one%d", i), built, mip.AtMost, 1)
		sense := mip.Equal
		if model == optimize.Binary {
			sense = mip.AtLeast
		}
		for n, j := range site.Cells {
			x := m.AddColumn(fmt.Sprintf("x%d_%d", i, j), -site.Gain[n]*p.Cells.Biomass[j], model == optimize.Binary)
			fuel = append(fuel, mip.Term{Column: x, Factor: p.Cells.Biomass[j]})
			byCell[j] = append(byCell[j], mip.Term{Column: x, Factor: 1})
			if model == optimize.Binary {
				m.AddRow(fmt.Sprintf("link%d_%d", i, j), append([]mip.Term{{Column: x, Factor: 1}}, notBuilt...), mip.AtMost, 0)
			}
		}
		m.AddRow(fmt.Sprintf("fuel%d", i), fuel, sense, 0)
	}
	for j, buyers := range byCell {
		if len(buyers) > 1 {
			m.AddRow(fmt.Sprintf("cell%d", j), buyers, mip.AtMost, 1)
		}
	}
	for k, kind := range p.Types {
		m.AddRow(fmt.Sprintf("fewest%d", k), byType[k], mip.AtLeast, float64(kind.Min))
		m.AddRow(fmt.Sprintf("most%d", k), byType[k], mip.AtMost, float64(kind.Max))
	}
	m.AddRow("fewest", plants, mip.AtLeast, float64(p.MinPlants))
	if p.MaxPlants != nil {
		m.AddRow("most", plants, mip.AtMost, float64(*p.MaxPlants))
	}
	return m
}

// solveTextbook returns the solver's own NPV and bound, with no plants.
func solveTextbook(ctx context.Context, in *optimize.Instance, settings optimize.Settings, engineName string) (optimize.Plan, error) {
	engine, err := mip.FindEngine(engineName)
	if err != nil {
		return optimize.Plan{}, err
	}
	began := time.Now()
	m := textbook(in.Problem(), settings.Model)
	// The margin on the gap is the one that the milp method gives.
	result, err := engine.Solve(ctx, m, mip.Job{Gap: 0.99 * settings.Gap, Deadline: began.Add(settings.TimeLimit), Seed: settings.Seed})
	plan := optimize.Plan{Status: optimize.NoSolution, Bound: -result.Bound, Seconds: time.Since(began).Seconds()}
	if result.Infeasible {
		plan.Status, plan.Bound = optimize.Infeasible, math.Inf(-1)
	}
	if result.Values == nil {
		return plan, err
	}
	for c, value := range result.Values {
		plan.NPV -= value * m.Columns[c].Cost
	}
	if plan.Status = optimize.Feasible; plan.Gap() <= settings.Gap {
		plan.Status = optimize.Optimal
	}
	return plan, err
}
