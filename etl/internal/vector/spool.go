package vector

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"os"
	"slices"
	"sync"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
)

// spoolBufferBytes is as much as stays in memory, so small layers never reach the disk.
const spoolBufferBytes = 1 << 20

// Spool keeps shapes in a scratch file, so that a layer of any size streams through memory. Many goroutines may use it at once.
// After a failure it gives empty shapes, so whoever uses it must ask Err before trusting a result.
type Spool struct {
	Dir string

	mu sync.RWMutex
	// buffer follows the flushed bytes of the file.
	file    *os.File
	flushed int64
	buffer  []byte
	err     error
	// readings has a *reading for each file that was asked for.
	readings sync.Map
}

// Err is the first failure to write or read.
func (s *Spool) Err() error {
	s.mu.RLock()
	defer s.mu.RUnlock()
	if s.err != nil {
		return fmt.Errorf("keep shapes in a scratch file (TMPDIR says where): %w", s.err)
	}
	return nil
}

// Close ends the use of all that was kept.
func (s *Spool) Close() {
	if s.file != nil {
		_ = s.file.Close()
	}
}

// extent is some bytes of a spool.
type extent struct {
	offset, size int64
}

func (s *Spool) write(data []byte) extent {
	s.mu.Lock()
	defer s.mu.Unlock()
	written := extent{s.flushed + int64(len(s.buffer)), int64(len(data))}
	if s.buffer = append(s.buffer, data...); len(s.buffer) < spoolBufferBytes {
		return written
	}
	if s.file == nil && s.err == nil {
		s.file, s.err = os.CreateTemp(s.Dir, "shapes")
	}
	if s.err == nil {
		_, s.err = s.file.Write(s.buffer)
	}
	s.flushed, s.buffer = s.flushed+int64(len(s.buffer)), s.buffer[:0]
	return written
}

// read is nil after a failure.
func (s *Spool) read(e extent) []byte { return s.readAhead(e, 0, nil) }

// readAhead also reads up to so many bytes that follow. It reuses into.
func (s *Spool) readAhead(e extent, ahead int64, into []byte) []byte {
	s.mu.RLock()
	file, err, isFlushed := s.file, s.err, e.offset < s.flushed
	if isFlushed {
		e.size = min(e.size+ahead, s.flushed-e.offset)
	}
	into = slices.Grow(into[:0], int(e.size))[:e.size]
	if !isFlushed {
		copy(into, s.buffer[e.offset-s.flushed:])
	}
	s.mu.RUnlock()
	if isFlushed && err == nil {
		_, err = file.ReadAt(into, e.offset)
	}
	if err == nil {
		return into
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.err = cmp.Or(s.err, err)
	return nil
}

// row is a feature as GDAL gave it.
type row struct {
	fields []gdal.Field
	values []*string
	shape  *Kept
	// fault says why its geometry cannot be used.
	fault error
}

// reading is all that GDAL gave for one query of one file.
type reading struct {
	mu       sync.Mutex
	complete bool
	fields   []gdal.Field
	shapes   []*Kept
	// values has the rows' values, many rows to an extent.
	values   []extent
	unplaced int
}

// readOnce is ReadFeatures, but GDAL reads a file that serves several roles only for the first.
func (s *Spool) readOnce(ctx context.Context, file gdal.Dataset, query gdal.Query, each func(row) error) (unplaced int, err error) {
	known, _ := s.readings.LoadOrStore(fmt.Sprintf("%q %#v", file.Name, query), new(reading))
	r := known.(*reading)
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.complete {
		return r.unplaced, s.replay(r, each)
	}
	r.shapes, r.values = nil, nil
	var values []byte
	r.unplaced, err = file.ReadFeatures(ctx, query, func(f gdal.Feature) error {
		shape, fault := Decode(f.EWKB)
		kept := s.Keep(shape)
		r.fields, r.shapes = f.Fields, append(r.shapes, kept)
		if values = appendValues(values, f.Values); len(values) >= spoolBufferBytes {
			r.values, values = append(r.values, s.write(values)), values[:0]
		}
		return each(row{f.Fields, f.Values, kept, fault})
	})
	r.values, r.complete = append(r.values, s.write(values)), err == nil
	return r.unplaced, err
}

// appendValues gives each value its length plus 1, or 0 for NULL.
func appendValues(to []byte, values []*string) []byte {
	for _, value := range values {
		if value == nil {
			to = append(to, 0)
		} else {
			to = append(binary.AppendUvarint(to, uint64(len(*value)+1)), *value...)
		}
	}
	return to
}

func (s *Spool) replay(r *reading, each func(row) error) error {
	var encoded []byte
	extents, values, texts := r.values, make([]*string, len(r.fields)), make([]string, len(r.fields))
	for _, shape := range r.shapes {
		if len(encoded) == 0 && len(values) > 0 {
			if encoded, extents = s.read(extents[0]), extents[1:]; encoded == nil {
				return s.Err()
			}
		}
		for i := range values {
			size, start := binary.Uvarint(encoded)
			if values[i], encoded = nil, encoded[start:]; size > 0 {
				texts[i], encoded = string(encoded[:size-1]), encoded[size-1:]
				values[i] = &texts[i]
			}
		}
		if err := each(row{fields: r.fields, values: values, shape: shape}); err != nil {
			return err
		}
	}
	return nil
}
