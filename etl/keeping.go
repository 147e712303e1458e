package etl

import (
	"context"
	"fmt"
	"os"
	"sync"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/etl/internal/dbtable"
	"github.com/fuelshed/fuelshed/etl/internal/files"
	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/internal/base/process"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// Keeping gives a Loader for the layers of one scenario, which keeps what it has read until done is called.
// So a file that serves two roles is unpacked and read once, and LoadWood finds the features at hand.
func (l Loader) Keeping() (keeping Loader, done func(), err error) {
	if l.kept != nil {
		return l, func() {}, nil
	}
	scratch, remove, err := process.Scratch()
	if err != nil {
		return l, nil, err
	}
	l.kept = &kept{scratch: scratch, spool: vector.Spool{Dir: scratch}}
	return l, func() { l.kept.spool.Close(); remove() }, nil
}

type kept struct {
	scratch string
	spool   vector.Spool
	systems memo[int, gdal.CRS]
	parts   memo[string, []files.Part]
	patches memo[scenario.Role, *patches]
}

// memo makes each value once, even if several ask at once. It keeps no failure, since each asker labels its own.
type memo[Key comparable, Value any] struct{ entries sync.Map }

func (m *memo[Key, Value]) get(key Key, makeIt func() (Value, error)) (_ Value, err error) {
	type entry struct {
		sync.Mutex
		value Value
		made  bool
	}
	stored, _ := m.entries.LoadOrStore(key, new(entry))
	e := stored.(*entry)
	e.Lock()
	defer e.Unlock()
	if !e.made {
		e.value, err = makeIt()
		e.made = err == nil
	}
	return e.value, err
}

// system is that of an SRID. It does not wait for the transaction twice.
func (l Loader) system(ctx context.Context, srid int) (gdal.CRS, error) {
	return l.kept.systems.get(srid, func() (crs gdal.CRS, err error) {
		err = l.exclusively(ctx, func(tx pgx.Tx) (err error) {
			crs, err = dbtable.Definition(ctx, tx, srid)
			return err
		})
		return crs, err
	})
}

func (k *kept) gather(ctx context.Context, paths []string, want files.Want) ([]files.Part, error) {
	return k.parts.get(fmt.Sprintf("%q %#v", paths, want), func() ([]files.Part, error) {
		dir, err := os.MkdirTemp(k.scratch, "files")
		if err != nil {
			return nil, err
		}
		return files.Gather(ctx, paths, want, dir)
	})
}
