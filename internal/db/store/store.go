// Package store keeps what scenarios have loaded and derived, each piece under the fingerprint
// of all that went into it, so that only what is stale is done again, and what several need is done once.
package store

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"runtime/debug"
	"sync"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/fuelshed/fuelshed/internal/base/release"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/coverage"
	"github.com/fuelshed/fuelshed/internal/model/grid"
)

// Layer is a row of fuelshed.layers. The zero Layer stands for one that is absent: its ID matches no rows.
type Layer struct {
	ID          int64
	Key         string
	Fingerprint string
	Summary     Summary
}

// WoodKey is that of the overlay of the wood, which a scenario has only if there is something to lay over it.
const WoodKey = "wood"

// Present reports whether the scenario has the layer.
func (l Layer) Present() bool { return l.ID != 0 }

// Summary is what making a layer found out, kept for the runs that reuse it.
type Summary struct {
	Description         string             `json:"description,omitempty"`
	OnGrid              bool               `json:"on_grid,omitempty"`
	SourceTonnes        float64            `json:"source_tonnes,omitempty"`
	OutsideGridTonnes   float64            `json:"outside_grid_tonnes,omitempty"`
	OutsideGridHectares map[string]float64 `json:"outside_grid_hectares,omitempty"`
	Grid                grid.Grid          `json:"grid,omitzero"`
	Reading             coverage.Reading   `json:"reading,omitzero"`
	Digest              string             `json:"digest,omitempty"`
	Counts              map[string]int     `json:"counts,omitempty"`
	Warnings            []string           `json:"warnings,omitempty"`
}

// Store is one scenario's layers, within the transaction that holds the scenario's lock.
type Store struct {
	tx       pgx.Tx
	scenario string
	layers   map[string]Layer
	used     map[string]bool
}

// Open lists what the scenario has stored.
func Open(ctx context.Context, tx pgx.Tx, scenario string) (*Store, error) {
	layers, err := script.Rows[Layer](ctx, tx, "store/list", script.Args{"scenario": scenario})
	if err != nil {
		return nil, err
	}
	s := &Store{tx: tx, scenario: scenario, layers: map[string]Layer{}, used: map[string]bool{}}
	for _, layer := range layers {
		s.layers[layer.Key] = layer
	}
	return s, nil
}

// Get returns the layer last reserved under a key, or the zero Layer.
func (s *Store) Get(key string) Layer {
	if !s.used[key] {
		return Layer{}
	}
	return s.layers[key]
}

// Stored returns the layer kept under a key, which until Reserve is that of the last load.
func (s *Store) Stored(key string) Layer { return s.layers[key] }

// Reserve returns the scenario's own layer under a key. If its fingerprint differs, it is
// replaced by an empty one, which the caller must fill and Describe.
func (s *Store) Reserve(ctx context.Context, key, fingerprint string) (layer Layer, stale bool, err error) {
	s.used[key] = true
	if kept := s.layers[key]; kept.Fingerprint == fingerprint {
		return kept, false, nil
	}
	layer = Layer{Key: key, Fingerprint: fingerprint}
	layer.ID, err = script.Value[int64](ctx, s.tx, "store/add", script.Args{"scenario": s.scenario, "key": key, "fingerprint": fingerprint})
	if err != nil {
		return Layer{}, false, err
	}
	return layer, true, s.use(ctx, layer)
}

// Share is Reserve for a layer that is wholly in the store, so that one which another scenario has made will do.
func (s *Store) Share(ctx context.Context, key, fingerprint string) (layer Layer, stale bool, err error) {
	if s.layers[key].Fingerprint != fingerprint {
		found, err := script.Rows[Layer](ctx, s.tx, "store/find", script.Args{"key": key, "fingerprint": fingerprint})
		if err == nil && len(found) > 0 {
			err = s.use(ctx, found[0])
		}
		if err != nil {
			return Layer{}, false, err
		}
	}
	return s.Reserve(ctx, key, fingerprint)
}

func (s *Store) use(ctx context.Context, layer Layer) error {
	s.layers[layer.Key] = layer
	return script.Exec(ctx, s.tx, "store/use", script.Args{"scenario": s.scenario, "key": layer.Key, "layer": layer.ID})
}

// Describe keeps the summary of a layer that was just filled.
func (s *Store) Describe(ctx context.Context, layer Layer) error {
	s.layers[layer.Key] = layer
	return script.Exec(ctx, s.tx, "store/describe", script.Args{"layer": layer.ID, "summary": layer.Summary})
}

// DropUnused gives up the layers that nothing has reserved since Open.
func (s *Store) DropUnused(ctx context.Context) error {
	for key := range s.layers {
		if !s.used[key] {
			if err := s.Drop(ctx, key); err != nil {
				return err
			}
		}
	}
	return nil
}

// Drop gives up the layer under a key, if there is one. Collect deletes it unless another scenario uses it.
func (s *Store) Drop(ctx context.Context, key string) error {
	delete(s.layers, key)
	return script.Exec(ctx, s.tx, "store/release", script.Args{"scenario": s.scenario, "key": key})
}

// Collect deletes the layers that no scenario uses. It has a transaction of its own,
// so that of two runs that give up one layer at once, the later sees that both have.
func Collect(ctx context.Context, pool *pgxpool.Pool) error {
	return pgx.BeginTxFunc(ctx, pool, pgx.TxOptions{IsoLevel: pgx.ReadCommitted}, func(tx pgx.Tx) error {
		dropped, err := script.Value[[]string](ctx, tx, "store/forget", nil)
		if err != nil {
			return err
		}
		unused, err := script.Value[[]int64](ctx, tx, "store/unused", script.Args{"dropped": dropped})
		if err != nil || len(unused) == 0 {
			return err
		}
		return script.Exec(ctx, tx, "store/collect", script.Args{"layers": unused})
	})
}

// format tells releases apart where their builds have one version, as those made without git do.
// Raise it when a release stores something else for the same inputs.
const format = "2"

// Fingerprint digests a value along with the release, since a new one may compute differently.
func Fingerprint[T any](value T) (string, error) {
	text, err := json.Marshal(value)
	if err != nil {
		return "", fmt.Errorf("fingerprint: %w", err)
	}
	digest := sha256.Sum256(append(text, format+build()...))
	return hex.EncodeToString(digest[:16]), nil
}

// build tells apart the programs of "go build" and "go install", which all have the version "dev".
var build = sync.OnceValue(func() string {
	if info, known := debug.ReadBuildInfo(); known && release.Version == "dev" {
		return info.Main.Version
	}
	return release.Version
})
