// Package bulk moves long arrays in PostgreSQL's binary form. The driver would box each of their many millions of elements.
package bulk

import (
	"bytes"
	"context"
	"encoding/binary"
	"io"
	"iter"
	"math"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/fuelshed/fuelshed/sql"
)

// Row is the fields of a row, in order.
type Row struct {
	fields  int
	encoded []byte
}

func (r Row) put(numbers ...int) Row {
	for _, number := range numbers {
		r.encoded = binary.BigEndian.AppendUint32(r.encoded, uint32(number))
	}
	return r
}

func (r Row) field(size int) Row {
	return Row{r.fields + 1, slices.Grow(r.encoded, 4+size)}.put(size)
}

// arrayHeadBytes has the dimensions, whether any element is NULL, their type, the length and the lower bound.
const arrayHeadBytes = 20

func (r Row) array(elementType, length, elementBytes int) Row {
	return r.field(arrayHeadBytes+length*(4+elementBytes)).put(1, 0, elementType, length, 1)
}

// Text adds a text.
func (r Row) Text(text string) Row {
	r = r.field(len(text))
	r.encoded = append(r.encoded, text...)
	return r
}

// NoRanges adds an empty multirange.
func (r Row) NoRanges() Row { return r.field(4).put(0) }

// rangeBytes has a flag, and each bound with its size.
const rangeBytes = 17

// Ranges adds an int4range[], each from its first number to before its second.
func (r Row) Ranges(ranges [][2]int32) Row {
	const lowerIncluded = 2
	r = r.array(pgtype.Int4rangeOID, len(ranges), rangeBytes)
	for _, ends := range ranges {
		r = r.put(rangeBytes)
		r.encoded = append(r.encoded, lowerIncluded)
		r = r.put(4, int(ends[0]), 4, int(ends[1]))
	}
	return r
}

// Reals adds a real[].
func (r Row) Reals(values []float32) Row {
	r = r.array(pgtype.Float4OID, len(values), 4)
	for _, value := range values {
		r.encoded = binary.BigEndian.AppendUint64(r.encoded, 4<<32|uint64(math.Float32bits(value)))
	}
	return r
}

// Copy sends rows to a query of package sql that copies from stdin in binary.
func Copy(ctx context.Context, tx pgx.Tx, query string, rows []Row) error {
	const head = "PGCOPY\n\xff\r\n\x00" + "\x00\x00\x00\x00" + "\x00\x00\x00\x00"
	parts := []io.Reader{bytes.NewReader([]byte(head))}
	for _, row := range rows {
		parts = append(parts, bytes.NewReader(binary.BigEndian.AppendUint16(nil, uint16(row.fields))), bytes.NewReader(row.encoded))
	}
	_, err := tx.Conn().PgConn().CopyFrom(ctx, io.MultiReader(parts...), sql.Text(query))
	return err
}

// Reals reads a real[] that has no NULL, as a row's raw value. It is nil only for NULL.
func Reals(raw []byte) []float32 {
	if raw == nil {
		return nil
	}
	values := make([]float32, max(len(raw)-arrayHeadBytes, 0)/8)
	for i := range values {
		values[i] = math.Float32frombits(binary.BigEndian.Uint32(raw[arrayHeadBytes+8*i+4:]))
	}
	return values
}

// Ranges reads an int4multirange that is bounded, as a row's raw value. It yields each range's first number and the one after its last.
func Ranges(raw []byte) iter.Seq2[int32, int32] {
	return func(yield func(first, end int32) bool) {
		for ranges := raw[4:]; len(ranges) > 0; ranges = ranges[4+rangeBytes:] {
			if !yield(int32(binary.BigEndian.Uint32(ranges[9:])), int32(binary.BigEndian.Uint32(ranges[17:]))) {
				return
			}
		}
	}
}
