package service

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// The special values of Config.Listen.
const (
	DefaultListen = "127.0.0.1:9747"
	ListenOff     = "off"
)

const (
	probeTimeout = 3 * time.Second
	// stalledAfter is how long the scheduler may go without a round before the process is unhealthy.
	stalledAfter = time.Minute
)

// listen returns nil for ListenOff.
func (s *service) listen() (net.Listener, error) {
	switch s.Listen {
	case ListenOff:
		return nil, nil
	case "":
		listener, err := net.Listen("tcp", DefaultListen)
		if err != nil {
			s.Logger.Warn("the usual address is taken, so another port is used; choose one with --listen", "address", DefaultListen)
			return net.Listen("tcp", "127.0.0.1:0")
		}
		return listener, nil
	}
	listener, err := net.Listen("tcp", s.Listen)
	if err != nil {
		return nil, &problem.Input{Place: "--listen", Cause: err.Error(), Remedy: `give a free host:port, such as ` + DefaultListen + `, or "off"`}
	}
	return listener, nil
}

func (s *service) answer(ctx context.Context, listener net.Listener) error {
	routes := http.NewServeMux()
	routes.HandleFunc("GET /healthz", s.health)
	routes.Handle("GET /metrics", promhttp.HandlerFor(s.metrics.registry, promhttp.HandlerOpts{}))
	server := http.Server{Handler: routes, ReadHeaderTimeout: probeTimeout, IdleTimeout: 2 * time.Minute}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	s.Logger.Info("listening for /healthz and /metrics", "address", listener.Addr().String())
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return fmt.Errorf("serve /healthz and /metrics: %w", err)
	}
	return nil
}

// health reports on the process, not on the scenarios: a restart would not fix a bad inventory.
func (s *service) health(w http.ResponseWriter, request *http.Request) {
	ctx, cancel := context.WithTimeout(request.Context(), probeTimeout)
	defer cancel()
	switch {
	case s.pool.Ping(ctx) != nil:
		http.Error(w, "the database does not answer", http.StatusServiceUnavailable)
	case s.sinceLastRound() > stalledAfter:
		http.Error(w, "the scheduler has stalled; see the log", http.StatusServiceUnavailable)
	default:
		fmt.Fprintln(w, "ok")
	}
}
