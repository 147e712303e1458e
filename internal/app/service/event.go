package service

import (
	"fmt"
	"time"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/base/figure"
)

// event is the body of a webhook call, and the arguments of the job that makes it.
type event struct {
	Event    string    `json:"event"`
	Time     time.Time `json:"time"`
	Scenario string    `json:"scenario,omitempty"`
	RunID    int64     `json:"run_id,omitempty"`
	// Text is the key that chat services show.
	Text   string       `json:"text"`
	Error  string       `json:"error,omitempty"`
	NPV    *float64     `json:"npv,omitempty"`
	Plants []eventPlant `json:"plants,omitzero"`
}

type eventPlant struct {
	Site string  `json:"site"`
	Type string  `json:"type"`
	NPV  float64 `json:"npv"`
}

func (event) Kind() string { return "webhook" }

func failureEvent(scenario, status string, runID int64, err error) event {
	return event{
		Event: status, Time: time.Now().UTC(), Scenario: scenario, RunID: runID, Error: err.Error(),
		Text: fmt.Sprintf("Fuelshed could not update %s, whose earlier results are unchanged: %v", scenario, err),
	}
}

func planEvent(scenario string, outcome pipeline.Outcome) event {
	plan := outcome.Plan
	plants := make([]eventPlant, len(outcome.Plants))
	for i, plant := range outcome.Plants {
		plants[i] = eventPlant{Site: plant.Site, Type: plant.Type.Name, NPV: plant.Account.NPV()}
	}
	return event{
		Event: "plan_changed", Time: time.Now().UTC(), Scenario: scenario, RunID: outcome.RunID, NPV: &plan.NPV, Plants: plants,
		Text: fmt.Sprintf("Fuelshed has a new plan for %s: %s, with an NPV of %s.", scenario, figure.Count(len(plants), "plant"), figure.Whole(plan.NPV)),
	}
}

func outageEvent(err error) event {
	return event{
		Event: "database_down", Time: time.Now().UTC(), Error: err.Error(),
		Text: fmt.Sprintf("Fuelshed cannot use its database, so no scenario is being updated: %v", err),
	}
}
