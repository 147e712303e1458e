package exact

import "math"

// A projection need not be exact, as the next step starts from its charges. It ends
// after mostSweeps over the rows, or once no row is off by sweepTolerance.
const mostSweeps, sweepTolerance = 12, 1e-6

// projection moves the columns' shares to the nearest ones that keep the limits, by Hildreth's
// method: it meets one row after another, and remembers each row's charge between calls.
// A shared network is one more row, which pays its columns and does not charge them.
type projection struct {
	target   []float64 // by column, as are the next two
	mobility []float64 // change in a share for each unit of value
	shares   []float64
	rows     []row

	heatRows   []heatRow
	cutWeights []float64
	balancer   balancer
}

type row struct {
	columns   []int32
	weights   []float64
	low, high float64
	charge    float64
}

func (p *projection) project() {
	for _, r := range p.rows {
		p.move(r, r.charge)
	}
	for n := range p.heatRows {
		clear(p.heatRows[n].paid) // the targets are new
		p.pay(&p.heatRows[n])
	}
	for range mostSweeps {
		worst := 0.0
		for n := range p.heatRows {
			worst = max(worst, p.meetHeat(&p.heatRows[n]))
		}
		for n := range p.rows {
			worst = max(worst, p.meet(&p.rows[n]))
		}
		if worst < sweepTolerance {
			break
		}
	}
	for n, target := range p.target {
		p.shares[n] = clip(target)
	}
}

func (p *projection) move(r row, charge float64) {
	if charge != 0 {
		for n, column := range r.columns {
			p.target[column] -= charge * r.weights[n] * p.mobility[column]
		}
	}
}

// meet changes a row's charge until the row holds, and returns by how much it was off.
func (p *projection) meet(r *row) (off float64) {
	for pass := range 2*len(r.columns) + 4 {
		used := 0.0
		for n, column := range r.columns {
			used += r.weights[n] * clip(p.target[column])
		}
		goal := min(max(used, r.low), r.high)
		if r.charge > 0 {
			goal = r.high
		} else if r.charge < 0 {
			goal = r.low
		}
		excess := used - goal
		if pass == 0 {
			off = math.Abs(excess)
		}
		if math.Abs(excess) < 1e-9 {
			break
		}
		change := p.advance(r, excess)
		if r.charge*excess < 0 && (change == 0 || math.Abs(change) > math.Abs(r.charge)) {
			change = -r.charge
		}
		if change == 0 {
			break
		}
		r.charge += change
		p.move(*r, change)
	}
	return off
}

// advance returns a change of charge that removes some or all of an excess, and never more.
// It is 0 if no share can move that way.
func (p *projection) advance(r *row, excess float64) float64 {
	slope, nextStart := 0.0, math.Inf(1)
	for n, column := range r.columns {
		speed := r.weights[n] * p.mobility[column]
		// How far the share's target is from the end of [0, 1] that it moves towards.
		room := p.target[column]
		if excess < 0 {
			room = 1 - room
		}
		if room > 1+1e-9 {
			nextStart = min(nextStart, (room-1)/speed)
		} else if room > 1e-12 {
			slope += r.weights[n] * speed
		}
	}
	change := min(math.Abs(excess)/slope, nextStart)
	if math.IsInf(change, 1) {
		return 0
	}
	return math.Copysign(change, excess)
}
