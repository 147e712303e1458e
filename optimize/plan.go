package optimize

import "math"

// Status says why a method stopped.
type Status string

// The ways a search ends.
const (
	Optimal    Status = "optimal"     // a plan, proved within the asked gap
	Feasible   Status = "feasible"    // a plan, not proved within the asked gap
	Infeasible Status = "infeasible"  // proved to have no plan
	NoSolution Status = "no_solution" // stopped with neither a plan nor that proof
)

// Choice builds one type at one site, both by index.
type Choice struct {
	Site, Type int
}

// Plant is a Choice with the fuel that it buys and the heat that it sells.
type Plant struct {
	Choice
	NPV    float64   // including that of its heat
	Cells  []int32   // indexes into Problem.Cells
	Shares []float64 // x_ij, in the order of Cells
	Heat   *HeatSale // nil if it has no pipe
}

// Plan is a method's answer.
type Plan struct {
	Status  Status
	Model   Model
	Method  string
	NPV     float64
	Bound   float64 // proved upper limit on any plan's NPV; +Inf where there is none
	Seconds float64
	Plants  []Plant // in the order of their sites
}

// Found reports whether the plan can be built. It may still have no plants.
func (p Plan) Found() bool { return p.Status == Optimal || p.Status == Feasible }

// Gap is the most by which any plan can beat this one, relative to its NPV.
func (p Plan) Gap() float64 {
	return math.Max(p.Bound-p.NPV, 0) / math.Max(math.Abs(p.NPV), 1)
}
