package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/fuelshed/fuelshed/etl"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// layersAtOnce keeps GDAL busy while one layer is being copied in, within a small connection pool.
const layersAtOnce = 3

// eachAtOnce does work for 0 to n-1. One failure does not stop the rest, so that all are listed together.
func eachAtOnce(n int, work func(i int) error) []error {
	errs := make([]error, n)
	var group errgroup.Group
	group.SetLimit(layersAtOnce)
	for i := range n {
		group.Go(func() error {
			errs[i] = problem.Guard(func() error { return work(i) })
			return nil
		})
	}
	_ = group.Wait()
	return errs
}

// joinFaults puts the user's faults before any failure, which they may well have caused.
func joinFaults(errs ...error) error {
	if slices.ContainsFunc(errs, problem.IsInput) {
		errs = slices.DeleteFunc(slices.Clone(errs), func(err error) bool { return !problem.IsInput(err) })
	}
	return errors.Join(errs...)
}

// fingerprintLayers fills s.contents for every layer that can be opened.
func (s *session) fingerprintLayers(ctx context.Context) error {
	layers := s.sc.Layers.All()
	contents := make([]string, len(layers))
	errs := eachAtOnce(len(layers), func(i int) (err error) {
		contents[i], err = s.loader.Fingerprint(ctx, *layers[i])
		return err
	})
	s.contents = map[string]string{}
	for i, layer := range layers {
		if errs[i] == nil {
			s.contents[layer.Key()] = contents[i]
		}
	}
	return joinFaults(errs...)
}

// reading is all that decides what loading a layer gives.
type reading struct {
	Content string
	Layer   scenario.Layer
	Grid    grid.Grid
	Years   int
}

func (s *session) reading(layer scenario.Layer, g grid.Grid) reading {
	r := reading{Content: s.contents[layer.Key()], Layer: layer, Grid: g}
	r.Layer.UsableFraction, r.Layer.LinkM, r.Layer.Forbids = nil, nil, nil
	r.Layer.Spread = ""
	if layer.Unit == scenario.UnitTonnes || layer.Unit == scenario.UnitTonnesPerHa {
		r.Years = s.sc.Finance.Years
	}
	return r
}

// loadLayers loads those that have changed, and lists every fault that it meets.
func (s *session) loadLayers(ctx context.Context, g grid.Grid) error {
	var jobs []etl.Job
	var stale, before []store.Layer
	for _, layer := range s.sc.Layers.All() {
		if _, readable := s.contents[layer.Key()]; !readable {
			continue
		}
		fingerprint, err := store.Fingerprint(s.reading(*layer, g))
		if err != nil {
			return err
		}
		last := s.store.Stored(layer.Key())
		kept, isStale, err := s.store.Reserve(ctx, layer.Key(), fingerprint)
		if err != nil {
			return err
		}
		if isStale {
			stale, before = append(stale, kept), append(before, last)
			jobs = append(jobs, etl.Job{LayerID: kept.ID, Layer: *layer, Grid: g, Years: s.sc.Finance.Years})
		}
	}

	var started atomic.Int32
	errs := eachAtOnce(len(jobs), func(i int) (err error) {
		s.reporter.Step(int(started.Add(1))-1, len(jobs), jobs[i].Layer.Key())
		stale[i].Summary, err = s.loadLayer(ctx, jobs[i])
		return err
	})
	for i, layer := range stale {
		if errs[i] == nil {
			layer.Summary.Warnings = append(layer.Summary.Warnings, s.noteLostFiles(jobs[i].Layer, before[i].Summary.Reading, layer.Summary.Reading)...)
			errs = append(errs, s.store.Describe(ctx, layer))
		} else {
			errs = append(errs, s.store.Drop(ctx, layer.Key))
		}
	}
	for _, layer := range s.sc.Layers.All() {
		for _, warning := range s.store.Get(layer.Key()).Summary.Warnings {
			s.reporter.Warn(warning)
		}
	}
	if len(jobs) == 0 && len(s.contents) > 0 {
		s.reporter.Note("no layer has changed")
	}
	return joinFaults(errs...)
}

func (s *session) loadLayer(ctx context.Context, job etl.Job) (store.Summary, error) {
	loaded, err := s.loader.Load(ctx, job)
	if err := s.checkUnchanged(ctx, job.Layer); err != nil {
		return store.Summary{}, err
	}
	return store.Summary{
		Description: loaded.Description, OnGrid: loaded.OnGrid, Warnings: loaded.Warnings, Reading: loaded.Reading,
		SourceTonnes: loaded.SourceTonnes, OutsideGridTonnes: loaded.OutsideGridTonnes, OutsideGridHectares: loaded.OutsideGridHectares,
	}, errors.Join(err, ctx.Err())
}

// checkUnchanged follows each reading, even one that failed: a file that is half written looks corrupt, but is worth another try.
func (s *session) checkUnchanged(ctx context.Context, layers ...scenario.Layer) error {
	for _, layer := range layers {
		after, err := s.loader.Fingerprint(ctx, layer)
		if ctx.Err() == nil && (after != s.contents[layer.Key()] || err != nil) {
			return fmt.Errorf("%s: %s: it changed while it was being read; run again once it is complete", layer.Source(), layer.Key())
		}
	}
	return nil
}
