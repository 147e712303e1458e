package exact

import "slices"

// A budget's charge is sought in budgetTrials steps, each with countSweeps over the other limits.
const budgetTrials, countSweeps = 8, 3

// tuneWithCounts moves a budget's charge while the counts' charges follow. Once branching has fixed the mix of types, the
// budget says nearly the same as the counts do, and neither's charge can move alone.
func (l *lagrangian) tuneWithCounts(sub subproblem, row int) {
	best, lowest, step := slices.Clone(sub.limits), l.choose(sub), -sub.limits[row].charge/2
	for range budgetTrials {
		sub.limits[row].charge = max(best[row].charge+step, 0)
		l.charge(sub)
		for range countSweeps {
			for other := range l.fuelRow() {
				l.tune(sub, other)
			}
		}
		if bound := l.choose(sub); bound < lowest {
			lowest = bound
			copy(best, sub.limits)
		} else {
			step /= -2
			copy(sub.limits, best)
		}
	}
}

func isCharged(l limit) bool { return l.charge != 0 }
