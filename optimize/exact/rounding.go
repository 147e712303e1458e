package exact

import "slices"

// roundShares turns the relaxation's shares into plants. It takes the largest share first, and
// discounts the others by how much of their fuel is then spoken for. The result may break a limit.
func (w *worker) roundShares(sub subproblem) []plant {
	x := w.relaxation
	d := draft{model: w.model, limits: sub.limits, used: make([]float64, len(sub.limits)), built: map[int32]bool{}}
	type entrant struct {
		nodeOption
		column *column
		score  float64
	}
	var queue []entrant
	at := 0
	for _, c := range sub.options {
		for at < len(x.columns) && x.columns[at].option < c.option {
			at++
		}
		if c.share > 0 && at < len(x.columns) && x.columns[at].option == c.option {
			queue = append(queue, entrant{c, &x.columns[at], c.share + count(c.required)})
		}
	}
	claimed := x.scratch.claimed
	for len(queue) > 0 {
		top := 0
		for n := range queue {
			if queue[n].score > queue[top].score {
				top = n
			}
		}
		e := &queue[top]
		var tonnes, taken float64
		for cell, share := range e.column.purchases() {
			bought := float64(share * x.tonnes[cell])
			tonnes, taken = tonnes+bought, taken+bought*clip(float64(claimed[cell]))
		}
		free := 1 - taken/max(tonnes, x.scratch.leastTonnes)
		if score := e.share*free*free + count(e.required); score < e.score {
			e.score = score
			continue
		}
		if (e.required || free > leastFreeFuel && e.score > leastScore || d.needs(e.option)) && d.add(e.nodeOption) {
			e.column.AddLoads(0, 1, claimed)
		}
		queue = slices.Delete(queue, top, top+1)
	}
	x.clearClaims(x.columns)
	for _, c := range byLoss(sub.options) {
		if c.required || d.needs(c.option) {
			d.add(c)
		}
	}
	return d.plants
}

// draft is a set of plants that grows within the high limits.
type draft struct {
	*model
	limits []limit
	used   []float64
	built  map[int32]bool // sites
	plants []plant
}

// needs reports whether an option counts towards a low limit that is not yet met.
func (d *draft) needs(id int32) bool {
	for n, l := range d.limits {
		if d.used[n] < l.low && l.weights[id] > 0 {
			return true
		}
	}
	return false
}

// add builds an option, unless that breaks a limit or leaves no room for the types' minimums.
func (d *draft) add(c nodeOption) bool {
	o := d.options[c.option]
	if d.built[o.site] {
		return false
	}
	owed := 0.0
	for n, l := range d.limits {
		used := d.used[n] + l.weights[c.option]
		if used > l.high {
			return false
		}
		if n >= 1 && n <= d.types {
			owed += max(l.low-used, 0)
		}
	}
	if d.used[0]+1+owed > d.limits[0].high {
		return false
	}
	for n, l := range d.limits {
		d.used[n] += l.weights[c.option]
	}
	d.built[o.site] = true
	d.plants = append(d.plants, plant{c.option, c.rate})
	return true
}
