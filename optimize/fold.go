package optimize

import (
	"cmp"
	"math"
	"slices"
)

// foldHeat restates a problem without networks: each plant's best pipe and its heat become part of its cost and
// investment. That says the same, and ok is true, if those pipes can oversell no network and no budget can forbid one.
func foldHeat(p Problem) (folded Problem, ok bool) {
	folded = p
	folded.Networks, folded.HeatMWh, folded.Sites = nil, nil, slices.Clone(p.Sites)
	offers := make([][]amount, len(p.Networks))
	var investments []amount
	investsInPipes := false
	for i := range folded.Sites {
		site := &folded.Sites[i]
		site.Pipes, site.Cost, site.Investment = nil, slices.Clone(site.Cost), slices.Clone(site.Investment)
		for k, cost := range site.Cost {
			if math.IsInf(cost, 1) {
				continue
			}
			pipe, npv := p.BestPipe(Choice{i, k})
			site.Cost[k] -= npv
			if len(site.Investment) > 0 {
				site.Investment[k] += pipe.Investment
			}
			if site.Forbidden || p.Types[k].Max == 0 {
				continue
			}
			if npv > 0 {
				offers[pipe.Network] = append(offers[pipe.Network], amount{Choice{i, k}, p.Networks[pipe.Network].SoldMWh(p.HeatMWh[k])})
			}
			if p.Budget != nil {
				investments = append(investments, amount{Choice{i, k}, site.Investment[k]})
				investsInPipes = investsInPipes || pipe.Investment > 0
			}
		}
	}
	for m, network := range p.Networks {
		if highestSum(p, offers[m]) > network.DemandMWh {
			return p, false
		}
	}
	if investsInPipes && highestSum(p, investments) > *p.Budget {
		return p, false
	}
	return folded, true
}

// BestPipe returns the pipe that would gain a plant most if it had no rival and no budget, and that gain.
// The gain is 0, and the pipe empty, if no pipe pays.
func (p Problem) BestPipe(plant Choice) (best Pipe, npv float64) {
	for _, pipe := range p.Sites[plant.Site].Pipes {
		if gain := p.Networks[pipe.Network].Revenue(p.HeatMWh[plant.Type]) - pipe.Cost; gain > npv {
			best, npv = pipe, gain
		}
	}
	return best, npv
}

// amount is what a plant would add to a sum.
type amount struct {
	Choice
	value float64
}

// highestSum is an upper limit on the sum of the amounts over the plants of any plan.
func highestSum(p Problem, amounts []amount) float64 {
	slices.SortFunc(amounts, func(a, b amount) int { return cmp.Compare(b.value, a.value) })
	// Each of the two sums keeps the total count and one more rule: a plant a site, or the types' maximums.
	sum := func(group func(Choice) (id, most int)) (total float64) {
		used, plants := map[int]int{}, 0
		for _, a := range amounts {
			if id, most := group(a.Choice); used[id] < most && (p.MaxPlants == nil || plants < *p.MaxPlants) {
				used[id]++
				plants++
				total += a.value
			}
		}
		return total
	}
	return min(sum(func(c Choice) (int, int) { return c.Site, 1 }), sum(func(c Choice) (int, int) { return c.Type, p.Types[c.Type].Max }))
}
