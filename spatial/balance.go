package spatial

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

const harvestableItem = "harvestable"

type totals struct {
	InRegion, Harvestable, TakenByMills, Available float64
}

// balanceOfCells follows the tonnes from the source down to the harvestable ones.
// Each line is measured by itself, none as a remainder, so that adding them up is a real check.
func (b *builder) balanceOfCells(ctx context.Context, found composition, args script.Args) (lines []study.BalanceLine, warnings []string, err error) {
	source := b.layer(scenario.RoleBiomass).Summary
	if b.sc.Layers.Biomass == nil {
		hectares := b.layer(scenario.RoleBiomassType).Summary.OutsideGridHectares
		for _, kind := range b.sc.BiomassTypes {
			source.OutsideGridTonnes += hectares[string(kind.Code)] * kind.YieldTPerHaYear
		}
		source.SourceTonnes = source.OutsideGridTonnes + found.OutsideRegion + found.InRegion
	}
	if b.sc.SpreadsOnTypes() {
		source.OutsideGridTonnes = b.wood.Summary.OutsideGridTonnes
	}
	total, err := script.Row[totals](ctx, b.tx, "cells/totals", nil)
	if err != nil {
		return nil, nil, err
	}
	excluded, warnings, err := b.losses(ctx, args)
	if err != nil {
		return nil, nil, err
	}

	lines = []study.BalanceLine{
		{Item: "in the source", Kind: study.Source, TonnesPerYear: source.SourceTonnes},
		{Item: "outside the grid", Kind: study.Less, TonnesPerYear: source.OutsideGridTonnes},
		{Item: "outside the region", Kind: study.Less, TonnesPerYear: found.OutsideRegion},
	}
	if usable := b.usableFraction(); usable < 1 {
		lines = append(lines, study.BalanceLine{Item: "not usable", Kind: study.Less, TonnesPerYear: found.InRegion * (1 - usable)})
	}
	lines = append(lines, study.BalanceLine{Item: study.InRegion, Kind: study.Subtotal, TonnesPerYear: total.InRegion})
	lines = append(lines, excluded...)
	return append(lines, study.BalanceLine{Item: harvestableItem, Kind: study.Subtotal, TonnesPerYear: total.Harvestable}), warnings, nil
}

// losses has a line for each constraint that forbids harvest, and for the wood that no harvest system takes.
func (b *builder) losses(ctx context.Context, args script.Args) (lines []study.BalanceLine, warnings []string, err error) {
	type loss struct {
		ClosedBy, System int
		Tonnes           float64
	}
	found, err := script.Rows[loss](ctx, b.tx, "cells/losses", args)
	for _, name := range b.constraintNames(scenario.ForbidsHarvest) {
		lines = append(lines, study.BalanceLine{Item: "in " + name, Kind: study.Less})
	}
	var unworkable, withoutData float64
	for _, l := range found {
		switch {
		case l.ClosedBy > 0:
			lines[l.ClosedBy-1].TonnesPerYear = l.Tonnes
		case l.System == study.Unworkable:
			unworkable = l.Tonnes
		default:
			withoutData = l.Tonnes
		}
	}
	if len(b.sc.HarvestSystems) > 0 {
		lines = append(lines, study.BalanceLine{Item: "too steep or too far for any harvest system", Kind: study.Less, TonnesPerYear: unworkable})
	}
	if withoutData > 0 {
		lines = append(lines, study.BalanceLine{Item: "with no data to choose a harvest system by", Kind: study.Less, TonnesPerYear: withoutData})
	}
	if withoutData >= 1 {
		warnings = append(warnings, figure.Whole(withoutData)+" t a year stand where layers.elevation or layers.road_distance has no data, so no harvest system takes them")
	}
	return lines, warnings, err
}

// publishBalance adds the existing plants' lines to those of the cells, which are the stored ones if the cells were fresh.
func (b *builder) publishBalance(ctx context.Context) error {
	args := script.Args{"cells": b.cells.ID, "mills": b.mills.ID}
	_, err := b.publish(ctx, step{key: "balance", args: args, then: func(script.Args) ([]string, error) {
		lines := b.balance
		if lines == nil {
			stored, err := b.ledger(ctx)
			if err != nil {
				return nil, err
			}
			lines = stored.Balance[:1+slices.IndexFunc(stored.Balance, func(l study.BalanceLine) bool {
				return l.Kind == study.Subtotal && l.Item == harvestableItem
			})]
		}
		if b.sc.Layers.ExistingPlants != nil {
			total, err := script.Row[totals](ctx, b.tx, "cells/totals", nil)
			if err != nil {
				return nil, err
			}
			lines = append(lines,
				study.BalanceLine{Item: "bought by existing plants", Kind: study.Less, TonnesPerYear: total.TakenByMills},
				study.BalanceLine{Item: "left for new plants", Kind: study.Subtotal, TonnesPerYear: total.Available})
		}
		if err := checkBalance(lines); err != nil {
			return nil, err
		}
		return nil, b.exec(ctx, script.Args{
			"items":  column(lines, func(l study.BalanceLine) string { return l.Item }),
			"kinds":  column(lines, func(l study.BalanceLine) string { return l.Kind }),
			"tonnes": column(lines, func(l study.BalanceLine) float64 { return l.TonnesPerYear }),
		}, "cells/write_balance")
	}})
	return err
}

func checkBalance(lines []study.BalanceLine) error {
	source := lines[0].TonnesPerYear
	running := source
	for _, line := range lines[1:] {
		if line.Kind == study.Less {
			running -= line.TonnesPerYear
		} else if !(math.Abs(running-line.TonnesPerYear) <= 1e-6*source+1e-3) {
			return fmt.Errorf("internal error: the balance does not add up: %.1f t should be %s, but %.1f t are",
				running, line.Item, line.TonnesPerYear)
		}
	}
	return nil
}

func (w *Workspace) ledger(ctx context.Context) (ledger study.Ledger, err error) {
	if ledger.Balance, err = script.Rows[study.BalanceLine](ctx, w.tx, "cells/balance", nil); err != nil {
		return ledger, err
	}
	if ledger.Systems, err = script.Rows[study.SystemLine](ctx, w.tx, "cells/harvest_totals", nil); err != nil {
		return ledger, err
	}
	ledger.Funnel, err = script.Rows[study.FunnelLine](ctx, w.tx, "candidates/funnel", nil)
	return ledger, err
}
