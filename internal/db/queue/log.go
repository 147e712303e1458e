package queue

import (
	"context"
	"log/slog"
	"sync"
	"time"
)

const repeatAfter = time.Minute

// quietHandler passes on River's warnings and errors, each at most once in a while.
// With the database away, River would otherwise report every poll of every queue.
type quietHandler struct {
	slog.Handler
	lastSaid *sync.Map // message to time.Time
}

func quieten(logger *slog.Logger) *slog.Logger {
	return slog.New(quietHandler{Handler: logger.Handler(), lastSaid: &sync.Map{}})
}

func (h quietHandler) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}

func (h quietHandler) Handle(ctx context.Context, record slog.Record) error {
	if last, said := h.lastSaid.Load(record.Message); said && record.Time.Sub(last.(time.Time)) < repeatAfter {
		return nil
	}
	h.lastSaid.Store(record.Message, record.Time)
	return h.Handler.Handle(ctx, record)
}

func (h quietHandler) WithAttrs(attrs []slog.Attr) slog.Handler {
	return quietHandler{Handler: h.Handler.WithAttrs(attrs), lastSaid: h.lastSaid}
}
