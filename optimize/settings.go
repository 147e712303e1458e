package optimize

import "time"

// Model says whether plants may share a cell.
type Model string

// The two models.
const (
	Mixed  Model = "mixed"  // plants may share a cell, and each buys exactly its demand
	Binary Model = "binary" // a cell has one buyer, who takes all of it
)

// Settings are what every method is told besides the instance.
type Settings struct {
	Model Model
	// Gap is the proved relative gap at which a method may stop.
	Gap float64
	// TimeLimit stops the method with its best plan so far. Zero sets no limit.
	// A cancelled context, unlike the limit, makes a method return the context's error.
	TimeLimit time.Duration
	Seed      uint64
	// Threads caps parallel work. Zero uses every core.
	Threads int
	// Start suggests sites and types to try first. It may be infeasible.
	Start []Choice
	// OnProgress, if set, hears of better plans and bounds, from one goroutine at a time.
	OnProgress func(Progress)
	// Pipes suggests pipes for the plants of Start. For exact.Supply, unless it is nil, it fixes them.
	Pipes Pipes
	// OnStall, if set, gets the plan so far each time that the exact method makes little headway. It returns whether to stop with that plan.
	OnStall func(Plan) (stop bool)
}

// Progress is the state of a running search.
type Progress struct {
	NPV   float64 // of the best plan; -Inf before the first
	Bound float64 // proved upper limit; +Inf before the first
}
