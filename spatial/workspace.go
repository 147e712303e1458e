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

	// Survey sets these.
	store  *store.Store
	grid   grid.Grid
	inside store.Layer
	// wood is set by Build.
	wood store.Layer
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
}

// derive does a step unless its result is still fresh.
func (w *Workspace) derive(ctx context.Context, s step) (store.Layer, error) {
	layer, _, err := w.refresh(ctx, "derived."+s.key, s)
	return layer, err
}

// publish is derive for a step that writes tables of the scenario's schema.
func (w *Workspace) publish(ctx context.Context, s step) (store.Layer, error) {
	s.args["layout"] = w.layoutID
	layer, redone, err := w.refresh(ctx, "published."+s.key, s)
	w.republished = w.republished || redone
	return layer, err
}

func (w *Workspace) refresh(ctx context.Context, key string, s step) (layer store.Layer, redone bool, err error) {
	args := maps.Clone(s.args)
	args["study_grid"] = w.grid
	fingerprint, err := store.Fingerprint(args)
	if err != nil {
		return layer, false, err
	}
	if layer, redone, err = w.store.Reserve(ctx, key, fingerprint); err != nil {
		return layer, false, err
	}
	if redone {
		args["layer"] = layer.ID
		if err := w.exec(ctx, args, s.queries...); err != nil {
			return layer, false, err
		}
		if s.then != nil {
			if layer.Summary.Warnings, err = s.then(args); err != nil {
				return layer, false, err
			}
		}
		err = w.store.Describe(ctx, layer)
	}
	for _, warning := range layer.Summary.Warnings {
		w.reporter.Warn(warning)
	}
	return layer, redone, err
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
		{"size", b.forecastSize},
		{"distances and slope", b.measureCells},
		{"candidates", b.publishCandidates},
		{"cells", b.publishCells},
		{"existing plants", b.publishMills},
		{"supply areas and overlaps", b.publishReach},
		{"balance", b.publishBalance},
		{"indexes", b.finishSchema},
	}
	for i, stage := range stages {
		w.reporter.Step(i, len(stages), stage.doing)
		if err := stage.run(ctx); err != nil {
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
	measured                              map[scenario.Measure]store.Layer
	constraints, candidates, cells, mills store.Layer
	networks                              store.Layer
	balance                               []study.BalanceLine
}
