// Package spatial runs the masks and the sets in PostGIS, streams them out, and writes sites and areas back.
package spatial

import (
	"context"
	"maps"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

// Workspace is one scenario's schema, inside the transaction that holds the scenario's lock.
type Workspace struct {
	tx       pgx.Tx
	sc       *scenario.Scenario
	reporter progress.Reporter
	schema   schemaState

	// Use sets these.
	store  *store.Store
	grid   grid.Grid
	inside store.Layer
	// Build sets these.
	wood, roadMap store.Layer
	// layoutID changes whenever the schema's tables are made anew.
	layoutID int64
	// republished is true once any table of inputs has been rewritten.
	republished bool
}

// layer is the loaded layer of a role, or the zero Layer.
func (w *Workspace) layer(role scenario.Role) store.Layer {
	return w.store.Get(scenario.Layer{Role: role}.Key())
}

// step is a piece of work whose result is kept. Its args name all that it depends on: a layer's
// id changes with its content, so the same args mean the same result.
type step struct {
	key  string
	args script.Args
	// queries are run in order, with args and with @layer, the id to write under.
	queries []string
	// then, if set, follows the queries and returns warnings, which are given again whenever the step is reused.
	then func(args script.Args) ([]string, error)
	// find, if set, follows the queries and fills in the summary.
	find func(args script.Args, found *store.Summary) error
	// about, if set, is the layer that the warnings speak of. Scenarios that share a step may call it by different paths.
	about *scenario.Layer
}

// derive does a step unless its result is stored, for this scenario or another.
func (w *Workspace) derive(ctx context.Context, s step) (store.Layer, error) {
	layer, _, err := w.refresh(ctx, "derived."+s.key, s, w.store.Share)
	return layer, err
}

// publish is derive for a step that writes tables of the scenario's schema.
func (w *Workspace) publish(ctx context.Context, s step) (store.Layer, error) {
	s.args["layout"] = w.layoutID
	layer, redone, err := w.refresh(ctx, "published."+s.key, s, w.store.Reserve)
	w.republished = w.republished || redone
	return layer, err
}

type reserver func(ctx context.Context, key, fingerprint string) (layer store.Layer, stale bool, err error)

func (w *Workspace) refresh(ctx context.Context, key string, s step, reserve reserver) (layer store.Layer, redone bool, err error) {
	args := maps.Clone(s.args)
	args["study_grid"] = w.grid
	fingerprint, err := store.Fingerprint(args)
	if err != nil {
		return layer, false, err
	}
	if layer, redone, err = reserve(ctx, key, fingerprint); err != nil {
		return layer, false, err
	}
	if redone {
		args["layer"] = layer.ID
		if err := w.do(ctx, s, args, &layer.Summary); err != nil {
			return layer, false, err
		}
		err = w.store.Describe(ctx, layer)
	}
	for _, warning := range layer.Summary.Warnings {
		if s.about != nil {
			warning = layerWarning(*s.about, warning)
		}
		w.reporter.Warn(warning)
	}
	return layer, redone, err
}

func (w *Workspace) do(ctx context.Context, s step, args script.Args, found *store.Summary) error {
	err := w.exec(ctx, args, s.queries...)
	if err == nil && s.then != nil {
		found.Warnings, err = s.then(args)
	}
	if err == nil && s.find != nil {
		err = s.find(args, found)
	}
	return err
}

func (w *Workspace) exec(ctx context.Context, args script.Args, queries ...string) error {
	for _, query := range queries {
		if err := script.Exec(ctx, w.tx, query, args); err != nil {
			return err
		}
	}
	return nil
}

// Build brings the published inputs up to date: cells, masks, candidates, J_i and Γ_i.
// If any changed, the published plan no longer fits them, and is withdrawn to the history.
func (w *Workspace) Build(ctx context.Context) (ledger study.Ledger, withdrawn bool, err error) {
	b := &builder{Workspace: w}
	stages := []struct {
		doing string
		run   func(context.Context) error
	}{
		{"tables", b.layOut},
		{"map layers", b.publishLayers},
		{"distances and slope", b.measureCells},
		{"siting filters", b.judgePlaces},
		{"candidates", b.publishCandidates},
		{"road network", b.mapRoads},
		{"cells", b.publishCells},
		{"existing plants", b.publishMills},
		{"supply areas and overlaps", b.publishReach},
		{"balance", b.publishBalance},
		{"indexes", b.finishSchema},
	}
	steps := progress.Counter{Reporter: w.reporter, Total: len(stages)}
	for _, stage := range stages {
		if err := steps.Do(ctx, stage.doing, stage.run); err != nil {
			return ledger, false, err
		}
	}
	if w.republished {
		if withdrawn, err = script.Value[bool](ctx, w.tx, "plan/is_published", nil); err != nil {
			return ledger, false, err
		}
		if err := w.exec(ctx, nil, "plan/withdraw"); err != nil {
			return ledger, false, err
		}
	}
	ledger, err = w.ledger(ctx)
	return ledger, withdrawn, err
}

// builder carries the layers that one stage of Build hands to the next.
type builder struct {
	*Workspace
	measured                         map[scenario.Measure]store.Layer
	places, candidates, cells, mills store.Layer
	networks                         store.Layer
	balance                          []study.BalanceLine
}
