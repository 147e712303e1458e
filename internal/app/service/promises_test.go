package service

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/promises"
)

func TestReleasedWebhookKeysAreKept(t *testing.T) {
	body, err := json.Marshal(event{Scenario: "north", RunID: 1, Error: "none", NPV: new(1.0), Plants: []eventPlant{{}}})
	if err != nil {
		t.Fatal(err)
	}
	promises.Keep(t, "webhook_keys.txt", promises.JSONKeys(t, body))
}

func TestReleasedMetricsAreKept(t *testing.T) {
	p := newPlace(t)
	p.exec("insert into fuelshed.runs (scenario, status, npv, gap, finished_at) values ('strip', 'succeeded', 1, 0, now())")
	m := p.schedulers(1, leapDay)[0].metrics
	m.duration.WithLabelValues("strip", "succeeded").Observe(1)
	m.nextRun.WithLabelValues("strip").Set(1)
	families, err := m.registry.Gather()
	p.must(err)
	var today []string
	for _, family := range families {
		words := []string{family.GetName(), family.GetType().String()}
		for _, label := range family.GetMetric()[0].GetLabel() {
			words = append(words, label.GetName())
		}
		today = append(today, strings.Join(words, " "))
	}
	promises.Keep(t, "metrics.txt", today)
}
