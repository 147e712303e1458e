package lanes

// These loops say what those in assembly do, unless a number is NaN. Each product is converted, so that no compiler fuses it with a sum.

func abovePortable(packs []int32, gain []Vec, prices, tonnes []float32, rate float32) (taken, margin float32) {
	var takens, margins Vec
	for n, pack := range packs {
		price, tonnes := At(prices, pack), At(tonnes, pack)
		for k, gain := range &gain[n] {
			if edge := gain - price[k] - rate; edge > 0 {
				takens[k] += tonnes[k]
				margins[k] += float32(tonnes[k] * edge)
			}
		}
	}
	return sum(&takens), sum(&margins)
}

func choosePortable(packs []int32, gain []Vec, prices []float32, rate float32, keptPacks []int32, keptGain []Vec) (kept int) {
	for n, pack := range packs {
		for k, price := range At(prices, pack) {
			if gain[n][k]-price >= rate {
				keptPacks[kept], keptGain[kept] = pack, gain[n]
				kept++
				break
			}
		}
	}
	return kept
}

func respondPortable(packs []int32, gain, bought []Vec, prices, tonnes []float32, rate, pace, shift float32) (taken, margin, marginal float32) {
	var takens, margins, marginals Vec
	for n, pack := range packs {
		price, tonnes, bought := At(prices, pack), At(tonnes, pack), &bought[n]
		for k, gain := range &gain[n] {
			edge := gain - price[k] - rate
			share := float32(pace*edge) - shift + bought[k]
			clipped := min(max(share, 0), 1)
			take := float32(clipped * tonnes[k])
			bought[k] = share
			takens[k] += take
			margins[k] += float32(take * edge)
			if clipped == share {
				marginals[k] += tonnes[k]
			}
		}
	}
	return sum(&takens), sum(&margins), sum(&marginals)
}

func addLoadsPortable(packs []int32, bought []Vec, load []float32, shift, weight float32) {
	for n, pack := range packs {
		load, bought := At(load, pack), &bought[n]
		for k := range bought {
			bought[k] = min(max(bought[k]-shift, 0), 1)
			load[k] += float32(weight * bought[k])
		}
	}
}

func addDampingPortable(packs []int32, bought []Vec, damping []float32, always, perShare, ifPartial float32) {
	for n, pack := range packs {
		damping := At(damping, pack)
		for k, share := range &bought[n] {
			added := float32(perShare*share) + always
			if share > 0 && share < 1 {
				added += ifPartial
			}
			damping[k] += added
		}
	}
}

func repricePortable(packs []int32, prices, average, load, lastLoad, damping []float32, step, weight, leastDamping float32) {
	for _, pack := range packs {
		price, average, load, lastLoad, damping := At(prices, pack), At(average, pack), At(load, pack), At(lastLoad, pack), At(damping, pack)
		for k := range price {
			average[k] += float32(weight * price[k])
			damping[k] = max(damping[k], load[k], leastDamping)
			price[k] = max(price[k]+step*(load[k]+load[k]-lastLoad[k]-1)/damping[k], 0)
		}
		*lastLoad, *load = *load, Vec{}
	}
}

func sum(v *Vec) float32 { return v[0] + v[4] + (v[2] + v[6]) + (v[1] + v[5] + (v[3] + v[7])) }

// The loops in use.
var (
	above      = abovePortable
	choose     = choosePortable
	respond    = respondPortable
	addLoads   = addLoadsPortable
	addDamping = addDampingPortable
	reprice    = repricePortable
)
