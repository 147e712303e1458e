package pipeline

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/fuelshed/fuelshed/etl"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/progress"
	"github.com/fuelshed/fuelshed/internal/db/store"
	"github.com/fuelshed/fuelshed/internal/model/coverage"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// layersAtOnce keeps the cores busy while some layers wait for the database or for a file that they share, within a small connection pool.
const layersAtOnce = 5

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
	// Scenarios in other folders reach the same files by other paths. A file's own name may count, as an SRTM tile's does.
	r.Layer.Path, r.Layer.PathList = filepath.Base(layer.AbsPath), nil
	if layer.Unit == scenario.UnitTonnes || layer.Unit == scenario.UnitTonnesPerHa {
		r.Years = s.sc.Finance.Years
	}
	return r
}

// loadLayers loads those that have changed, and lists every fault that it meets.
func (s *session) loadLayers(ctx context.Context, layers []*scenario.Layer, steps *progress.Counter) error {
	var jobs []etl.Job
	var stale []store.Layer
	before := map[string]coverage.Reading{}
	for _, layer := range layers {
		if _, readable := s.contents[layer.Key()]; !readable {
			continue
		}
		fingerprint, err := store.Fingerprint(s.reading(*layer, s.grid))
		if err != nil {
			return err
		}
		before[layer.Key()] = s.store.Stored(layer.Key()).Summary.Reading
		kept, isStale, err := s.store.Share(ctx, layer.Key(), fingerprint)
		if err != nil {
			return err
		}
		if isStale {
			stale, jobs = append(stale, kept), append(jobs, etl.Job{LayerID: kept.ID, Layer: *layer, Grid: s.grid, Years: s.sc.Finance.Years})
		}
	}
	steps.Total += len(jobs) - len(layers)
	errs := eachAtOnce(len(jobs), func(i int) error {
		return steps.Do(ctx, jobs[i].Layer.Key(), func(ctx context.Context) (err error) {
			stale[i].Summary, err = s.loadLayer(ctx, jobs[i])
			return err
		})
	})
	for i, layer := range stale {
		if errs[i] == nil {
			errs = append(errs, s.store.Describe(ctx, layer))
		} else {
			errs = append(errs, s.store.Drop(ctx, layer.Key))
		}
	}
	for _, layer := range layers {
		s.repeatWarnings(*layer, before[layer.Key()])
	}
	return joinFaults(errs...)
}

// repeatWarnings gives those of a layer's load, which another scenario may have made by another path.
func (s *session) repeatWarnings(layer scenario.Layer, before coverage.Reading) {
	loaded := s.store.Get(layer.Key())
	if !loaded.Present() {
		return
	}
	for _, warning := range loaded.Summary.Warnings {
		if rest, named := strings.CutPrefix(warning, loaded.Summary.Reading.Source); named {
			warning = layer.Source() + rest
		}
		s.reporter.Warn(warning)
	}
	for _, warning := range s.noteLostFiles(layer, before, loaded.Summary.Reading) {
		s.reporter.Warn(warning)
	}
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
