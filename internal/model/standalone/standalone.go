// Package standalone values a plant as if it had no rival for fuel or heat. No plant in any plan is worth more.
package standalone

import (
	"math"

	"github.com/fuelshed/fuelshed/optimize"
)

// Rounding is the share of a demand or a budget by which a sum of decimals may miss it.
const Rounding = 1e-10

// Table returns the NPV of each site and type, or -Inf where Allowed is false or the fuel in reach is too little.
// It includes the best pipe, whatever the budget.
// In the binary model the last cell counts in part, so a real plant may fall short by up to the cost of one cell.
func Table(p optimize.Problem, model optimize.Model) [][]float64 {
	table := make([][]float64, len(p.Sites))
	var offers []offer
	for i, site := range p.Sites {
		offers = offers[:0]
		var reach, payingFuel, payingGain float64
		for n, j := range site.Cells {
			biomass := p.Cells.Biomass[j]
			offers = append(offers, offer{site.Gain[n], biomass})
			reach += biomass
			if site.Gain[n] > 0 {
				payingFuel += biomass
				payingGain += biomass * site.Gain[n]
			}
		}
		table[i] = make([]float64, len(p.Types))
		for k, kind := range p.Types {
			_, heat := p.BestPipe(optimize.Choice{Site: i, Type: k})
			switch {
			case !Allowed(p, i, k) || reach < kind.Demand*(1-Rounding):
				table[i][k] = math.Inf(-1)
			case model == optimize.Binary && payingFuel >= kind.Demand:
				table[i][k] = payingGain - site.Cost[k] + heat
			default:
				table[i][k] = bestGain(offers, kind.Demand) - site.Cost[k] + heat
			}
		}
	}
	return table
}

// Allowed reports whether the rules let type k stand at site i, fuel and budget aside.
func Allowed(p optimize.Problem, i, k int) bool {
	return !p.Sites[i].Forbidden && !math.IsInf(p.Sites[i].Cost[k], 1) && p.Types[k].Max > 0
}

type offer struct{ gain, fuel float64 }

// bestGain is the gain from the best fuel that meets a demand, by weighted quickselect. It reorders offers.
func bestGain(offers []offer, demand float64) float64 {
	gained := 0.0
	for demand > 0 && len(offers) > 0 {
		pivot := offers[len(offers)/2].gain
		var betterFuel, betterGain, equalFuel float64
		better, worse := 0, len(offers)
		for n := 0; n < worse; {
			switch o := offers[n]; {
			case o.gain > pivot:
				betterFuel += o.fuel
				betterGain += o.fuel * o.gain
				offers[n], offers[better] = offers[better], o
				better++
				n++
			case o.gain < pivot:
				worse--
				offers[n], offers[worse] = offers[worse], o
			default:
				equalFuel += o.fuel
				n++
			}
		}
		if betterFuel >= demand {
			offers = offers[:better]
			continue
		}
		gained += betterGain + pivot*min(equalFuel, demand-betterFuel)
		demand -= betterFuel + equalFuel
		offers = offers[worse:]
	}
	return gained
}
