package service

import (
	"context"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/fuelshed/fuelshed/internal/db/script"
)

// metrics count what this process does.
type metrics struct {
	registry        *prometheus.Registry
	runs            *prometheus.CounterVec
	duration        *prometheus.HistogramVec
	nextRun         *prometheus.GaugeVec
	webhookFailures prometheus.Counter
}

var (
	byScenario = []string{"scenario"}
	byStatus   = []string{"scenario", "status"}
)

func newMetrics(s *service) *metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}), statusCollector{s})
	with := promauto.With(registry)
	m := &metrics{
		registry: registry,
		runs: with.NewCounterVec(prometheus.CounterOpts{
			Name: "fuelshed_runs_total", Help: "Attempts that this process finished."}, byStatus),
		duration: with.NewHistogramVec(prometheus.HistogramOpts{
			Name: "fuelshed_run_duration_seconds", Help: "How long they took.", Buckets: prometheus.ExponentialBuckets(0.25, 4, 8)}, byStatus),
		nextRun: with.NewGaugeVec(prometheus.GaugeOpts{
			Name: "fuelshed_next_run_timestamp_seconds", Help: "When the scenario is next due."}, byScenario),
		webhookFailures: with.NewCounter(prometheus.CounterOpts{
			Name: "fuelshed_webhook_failures_total", Help: "Calls of the webhook that failed."}),
	}
	// Prometheus sees no increase in a counter that first appears at 1.
	for _, name := range s.Scenarios.names() {
		for _, status := range []string{"succeeded", "skipped", "infeasible", "failed"} {
			m.runs.WithLabelValues(name, status)
		}
	}
	return m
}

var (
	databaseUp  = prometheus.NewDesc("fuelshed_database_up", "Whether the database answers.", nil, nil)
	fileValid   = prometheus.NewDesc("fuelshed_scenario_valid", "Whether the scenario file is valid.", byScenario, nil)
	lastFailed  = prometheus.NewDesc("fuelshed_last_run_failed", "Whether the last attempt failed or was infeasible.", byScenario, nil)
	lastSuccess = prometheus.NewDesc("fuelshed_last_success_timestamp_seconds", "When a run last succeeded or found nothing changed; 0 if none has.", byScenario, nil)
	planNPV     = prometheus.NewDesc("fuelshed_plan_npv", "NPV of the last plan, in the scenario's currency.", byScenario, nil)
	planGap     = prometheus.NewDesc("fuelshed_plan_gap_ratio", "Proved gap of the last plan.", byScenario, nil)
)

// statusCollector reads the database at each scrape, so that its figures survive restarts and agree between processes.
type statusCollector struct{ service *service }

func (statusCollector) Describe(out chan<- *prometheus.Desc) {
	for _, desc := range []*prometheus.Desc{databaseUp, fileValid, lastFailed, lastSuccess, planNPV, planGap} {
		out <- desc
	}
}

func (c statusCollector) Collect(out chan<- prometheus.Metric) {
	gauge := func(desc *prometheus.Desc, value float64, labels ...string) {
		out <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, value, labels...)
	}
	for _, one := range c.service.Scenarios.all() {
		gauge(fileValid, oneIf(one.fault == ""), one.name)
	}
	type status struct {
		Scenario    string
		Latest      *string
		LastSuccess *time.Time
		NPV, Gap    *float64
	}
	ctx, cancel := context.WithTimeout(context.Background(), probeTimeout)
	defer cancel()
	all, err := script.Rows[status](ctx, c.service.pool, "service/status", script.Args{"scenarios": c.service.Scenarios.names()})
	gauge(databaseUp, oneIf(err == nil))
	if err != nil {
		return
	}
	for _, one := range all {
		gauge(lastFailed, oneIf(one.Latest != nil && (*one.Latest == "failed" || *one.Latest == "infeasible")), one.Scenario)
		var succeeded int64
		if one.LastSuccess != nil {
			succeeded = one.LastSuccess.Unix()
		}
		gauge(lastSuccess, float64(succeeded), one.Scenario)
		if one.NPV != nil {
			gauge(planNPV, *one.NPV, one.Scenario)
		}
		if one.Gap != nil {
			gauge(planGap, *one.Gap, one.Scenario)
		}
	}
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
