package study

import (
	"fmt"
	"slices"

	"github.com/fuelshed/fuelshed/internal/base/figure"
)

// Ledger accounts for every tonne and every candidate of a load.
type Ledger struct {
	// Layers says what was read of each layer. Only a check fills it.
	Layers  []string
	Balance []BalanceLine
	Systems []SystemLine
	Funnel  []FunnelLine
}

// The kinds of BalanceLine.
const (
	Source   = "source"
	Less     = "less"
	Subtotal = "subtotal"
)

// InRegion is the item of the balance that the cells add up to.
const InRegion = "in the region"

// BalanceLine is a row of load_balance.
type BalanceLine struct {
	Item, Kind    string
	TonnesPerYear float64
}

// The values of fuelshed.layer_wood's harvest_system that are not the number of a system.
const (
	NoSystems  = 0
	Unworkable = -1
	// NoData marks ground that lacks the slope or the distance that every system needs.
	NoData = -2
)

// SystemLine is the harvestable wood that one harvest system takes.
type SystemLine struct {
	Name                    string
	TonnesPerYear, CostPerT float64
}

// FunnelLine is a row of candidate_funnel.
type FunnelLine struct {
	Filter    string
	Remaining int
}

// Tonnes is the yearly fuel in the region, before any constraint.
func (l Ledger) Tonnes() float64 {
	for _, line := range l.Balance {
		if line.Kind == Subtotal && line.Item == InRegion {
			return line.TonnesPerYear
		}
	}
	return 0
}

// WhyNoCandidates names the filter that removed the last candidates, or is empty while some remain.
func (l Ledger) WhyNoCandidates() string {
	for i, line := range l.Funnel {
		if line.Remaining == 0 && i > 0 {
			return fmt.Sprintf("no candidate site is left: the filter %q removed the last %s",
				line.Filter, figure.Count(l.Funnel[i-1].Remaining, "place"))
		}
	}
	return ""
}

// Lines lays the ledger out for a terminal.
func (l Ledger) Lines() []string {
	lines := append(slices.Clone(l.Layers), "Tonnes a year")
	for _, line := range l.Balance {
		item := line.Item
		if line.Kind == Less {
			item = "  less " + item
		}
		lines = append(lines, fmt.Sprintf("%14s  %s", figure.Whole(line.TonnesPerYear), item))
	}
	for i, system := range l.Systems {
		if i == 0 {
			lines = append(lines, "Harvestable tonnes by harvest system")
		}
		lines = append(lines, fmt.Sprintf("%14s  %s, at %.2f a tonne", figure.Whole(system.TonnesPerYear), system.Name, system.CostPerT))
	}
	lines = append(lines, "Candidate sites")
	for i, line := range l.Funnel {
		filter := line.Filter
		if i > 0 {
			filter = "  " + filter
		}
		lines = append(lines, fmt.Sprintf("%14s  %s", figure.Whole(line.Remaining), filter))
	}
	return lines
}
