package page

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

// mostNamed is how many limits or plants a sentence of the recommendation lists.
const mostNamed = 8

// firmness is what the plan's limits and places are worth.
type firmness struct {
	Limits       []limit       // those that bind
	Replacements []replacement // in the order of the plants
}

type limit struct {
	Kind        study.LimitKind
	Description string
	NextValue   float64  `json:"next_value"`
	AtLeast     *float64 `json:"worth_at_least"`
	AtMost      *float64 `json:"worth_at_most"`
}

type replacement struct {
	Verdict  study.Verdict
	AtLeast  *float64 `json:"at_least"`
	AtMost   *float64 `json:"npv_given_up"`
	NewSites []string `json:"new_sites"`
}

// listed joins items as in "a, b and c", and counts those beyond mostNamed.
func listed(items []string) string {
	if len(items) > mostNamed {
		items = append(items[:mostNamed-1:mostNamed-1], fmt.Sprintf("%d more", len(items)-mostNamed+1))
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// BindingLimits names them in one phrase.
func (f firmness) BindingLimits() string {
	var others, networks []string
	for _, l := range f.Limits {
		if name, isHeat := strings.CutPrefix(l.Description, study.HeatDemandOf); isHeat {
			networks = append(networks, name)
		} else {
			others = append(others, l.Description)
		}
	}
	if len(networks) > 0 {
		others = append(others, study.HeatDemandOf+listed(networks))
	}
	return strings.Join(others, "; ")
}

// PricedLimits are those whose next step has a worth.
func (f firmness) PricedLimits() []limit {
	return slices.DeleteFunc(slices.Clone(f.Limits), func(l limit) bool { return l.AtLeast == nil })
}

// Step says what the limit becomes.
func (l limit) Step() string {
	if l.Kind == study.CountLimit {
		return "if it were " + figure.Plain(l.NextValue)
	}
	return "if it were " + rate(study.LimitStep) + " more"
}

// FirmShare is for the sentences that define "firm".
func (firmness) FirmShare() float64 { return study.FirmShare }

// Verdicts says which plants are firm and which could move, by their numbers on the map.
func (r *report) Verdicts() string {
	var sentences []string
	for _, kind := range []struct {
		verdict   study.Verdict
		one, many string
	}{
		{study.Firm, "is firm", "are firm"},
		{study.CouldMove, "could move", "could each move"},
		{study.Undecided, "is undecided", "are undecided"},
	} {
		var ranks []string
		for n, replaced := range r.Firmness.Replacements {
			if replaced.Verdict == kind.verdict {
				ranks = append(ranks, figure.Whole(r.Plants[n].Rank))
			}
		}
		switch {
		case len(ranks) == 1:
			sentences = append(sentences, fmt.Sprintf("Plant %s %s.", ranks[0], kind.one))
		case len(ranks) > mostNamed:
			sentences = append(sentences, fmt.Sprintf("%d plants %s.", len(ranks), kind.many))
		case len(ranks) > 1:
			sentences = append(sentences, fmt.Sprintf("Plants %s %s.", listed(ranks), kind.many))
		}
	}
	return strings.Join(sentences, " ")
}

// Instead says what the best plan that was found does without the plant.
func (r replacement) Instead() string {
	const mostSites = 2
	switch {
	case r.AtLeast == nil:
		return "no other plan is possible"
	case r.AtMost == nil:
		return "no other plan was found"
	case len(r.NewSites) == 0:
		return "no new site replaces it"
	case len(r.NewSites) > mostSites:
		return "instead: " + figure.Count(len(r.NewSites), "new site")
	}
	return "instead: " + listed(r.NewSites)
}
