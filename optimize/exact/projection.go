package exact

import "math"

// A projection need not be exact, as the next step starts from its charges. It ends
// after mostSweeps over the rows, or once no row is off by a tolerance: a share of a plant, which is larger in a round of fixed steps.
const mostSweeps, fineTolerance, roughTolerance = 12, 1e-5, 0.005

// projection moves the columns' shares to the nearest ones that keep the limits, by Hildreth's
// method: it meets one row after another, and remembers each row's charge between calls.
// A shared network is one more row, which pays its columns and does not charge them.
type projection struct {
	target    []float64 // by column, as are the next three
	mobility  []float64 // change in a share for each unit of value
	shares    []float64
	pressure  []float64 // what the rows' trends charge it
	tolerance float64
	rows      []row
	built     []int32 // columns whose share must be 1

	heatRows   []heatRow
	cutWeights []float64
	balancer   balancer
}

type row struct {
	columns            []int32
	weights            []float64
	heaviest           float64 // of the weights
	low, high          float64
	charge, meanCharge float64
	trend              float64 // of the charge in the last sweep
}

// project moves the shares, and adds the charges to their means with a weight.
func (p *projection) project(weight float64) {
	for _, column := range p.built {
		p.target[column], p.mobility[column] = 1, 0
	}
	for n := range p.rows {
		p.move(&p.rows[n], p.rows[n].charge)
	}
	for n := range p.heatRows {
		clear(p.heatRows[n].paid) // the targets are new
		p.pay(&p.heatRows[n])
	}
	for sweep := range mostSweeps {
		worst := 0.0
		for n := range p.heatRows {
			worst = max(worst, p.meetHeat(&p.heatRows[n]))
		}
		for n := range p.rows {
			if r := &p.rows[n]; len(r.columns) > 0 {
				before := r.charge
				worst = max(worst, p.meet(r))
				r.trend = r.charge - before
			}
		}
		if worst < p.tolerance {
			break
		}
		if sweep%2 == 1 && sweep < mostSweeps-1 {
			p.extrapolate()
		}
	}
	for n, target := range p.target {
		p.shares[n] = clip(target)
	}
	for n := range p.rows {
		p.rows[n].meanCharge += weight * p.rows[n].charge
	}
}

func (p *projection) move(r *row, charge float64) {
	if charge != 0 {
		for n, column := range r.columns {
			p.target[column] -= charge * r.weights[n] * p.mobility[column]
		}
	}
}

// meet changes a row's charge until the row holds, by Newton's method within a bracket. It returns by how many plants the row was off.
func (p *projection) meet(r *row) (off float64) {
	const mostPasses = 20
	lowest, highest := math.Inf(-1), math.Inf(1)
	for pass := range mostPasses {
		used, slope := 0.0, 0.0
		for n, column := range r.columns {
			target, weight := p.target[column], r.weights[n]
			used += weight * clip(target)
			slope += ifPartial(target, weight*weight*p.mobility[column])
		}
		goal := min(max(used, r.low), r.high)
		if r.charge > 0 {
			goal = r.high
		} else if r.charge < 0 {
			goal = r.low
		}
		excess := used - goal
		if pass == 0 {
			off = math.Abs(excess) / r.heaviest
		}
		if math.Abs(excess) <= p.tolerance/2*r.heaviest {
			break
		}
		if excess > 0 {
			lowest = r.charge
		} else {
			highest = r.charge
		}
		next := r.charge + excess/slope
		if slope == 0 {
			next = r.charge + p.leap(r, excess)
		}
		if r.charge*excess < 0 && (next == r.charge || next*r.charge < 0) {
			next = 0
		}
		if next == r.charge {
			break
		}
		if next <= lowest || next >= highest {
			next = (lowest + highest) / 2
		}
		p.move(r, next-r.charge)
		r.charge = next
	}
	return off
}

// leap returns the change of charge at which the first share to move removes an excess, or as much as it can. It is 0 if none can move that way.
func (p *projection) leap(r *row, excess float64) float64 {
	change := math.Inf(1)
	for n, column := range r.columns {
		// How far the share's target is from the end of [0, 1] that it moves towards.
		room := p.target[column]
		if excess < 0 {
			room = 1 - room
		}
		if room > 0 {
			change = min(change, (room-1+min(math.Abs(excess)/r.weights[n], 1))/(r.weights[n]*p.mobility[column]))
		}
	}
	if !(change < math.Inf(1)) {
		return 0
	}
	return math.Copysign(change, excess)
}

// extrapolate moves all charges further as the last sweep did, for as long as that helps.
// Rows that say nearly the same, such as the count of large plants and the total fuel, otherwise undo each other's work.
func (p *projection) extrapolate() {
	const longestLength = 1000
	p.pressure = append(p.pressure[:0], make([]float64, len(p.target))...)
	goal, longest := 0.0, float64(longestLength)
	for n := range p.rows {
		r := &p.rows[n]
		if r.charge == 0 || r.trend == 0 {
			r.trend = 0
			continue
		}
		if r.charge > 0 {
			goal += r.trend * r.high
		} else {
			goal += r.trend * r.low
		}
		if r.charge*r.trend < 0 {
			longest = min(longest, -r.charge/r.trend)
		}
		for k, column := range r.columns {
			p.pressure[column] += r.trend * r.weights[k]
		}
	}
	excessAt := func(length float64) (excess, slope float64) {
		for column, pressure := range p.pressure {
			speed := pressure * p.mobility[column]
			target := p.target[column] - length*speed
			excess, slope = excess+pressure*clip(target), slope+ifPartial(target, pressure*speed)
		}
		return excess - goal, slope
	}
	excess, slope := excessAt(0)
	length := min(excess/slope, longest)
	if !(length > 1) {
		return
	}
	if beyond, _ := excessAt(length); beyond < 0 {
		length *= excess / (excess - beyond)
	}
	for n := range p.rows {
		p.rows[n].charge += length * p.rows[n].trend
	}
	for column, pressure := range p.pressure {
		p.target[column] -= length * pressure * p.mobility[column]
	}
}
