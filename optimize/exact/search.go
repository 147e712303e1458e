package exact

import (
	"cmp"
	"container/heap"
	"math"
	"runtime"
	"slices"
	"unsafe"

	"github.com/fuelshed/fuelshed/optimize"
)

const (
	// openBytes caps the memory of the nodes that wait their turn by bound. Beyond it the search goes depth first.
	openBytes = 256 << 20
	// triedSets caps the memory of which sets of plants were already rounded to.
	triedSets = 1 << 20
	// widestBatch is the most nodes explored side by side. It cannot depend on the threads, or the plan would.
	widestBatch = 16
	// A batch starts 2 wide and gains 2 each time that so many nodes are explored. A small
	// tree is thus explored nearly in order, which lets each node use what the last one found.
	nodesPerWidening = 32
)

// search is a best-first branch and bound. It explores nodes in batches, and learns from them only between batches.
type search struct {
	*model
	stop       func() bool
	onProgress func(optimize.Progress)
	onStall    func(optimize.Plan) bool
	seed       uint64
	announced  optimize.Progress
	similarity similarity
	workers    []*worker // made when first needed

	open     byBound
	stack    []*node // what did not fit in open
	bytes    int
	capacity int
	created  int
	explored int

	firstEpoch     int
	regionPlants   float64
	blocksPerPlant float64
	wholeCells     bool    // the relaxation buys them
	survey         *survey // once the tree has stalled, unless the relaxation buys whole cells
	root           *node   // as its relaxation left it, if it branched on plants
	ceiling        float64 // a bound on all open nodes that does not come from the tree

	best   solution
	closed float64 // the highest bound of what was discarded
	tried  map[uint64]bool
}

func threadsOf(settings optimize.Settings) int {
	if settings.Threads > 0 {
		return settings.Threads
	}
	return runtime.GOMAXPROCS(0)
}

func newSearch(m *model, settings optimize.Settings, stop func() bool) *search {
	return &search{
		model: m, similarity: similarity{model: m}, stop: stop, onProgress: settings.OnProgress, onStall: settings.OnStall, seed: settings.Seed,
		capacity: openBytes, firstEpoch: firstEpoch, regionPlants: regionPlants, blocksPerPlant: blocksPerPlant,
		announced: optimize.Progress{NPV: math.Inf(-1), Bound: math.Inf(1)},
		workers:   make([]*worker, min(threadsOf(settings), widestBatch)),
		best:      solution{npv: math.Inf(-1)}, closed: math.Inf(-1), ceiling: math.Inf(1), tried: map[uint64]bool{},
	}
}

func (s *search) worker(thread int) *worker {
	if s.workers[thread] == nil {
		s.workers[thread] = newWorker(s)
	}
	return s.workers[thread]
}

func (s *search) run(start []optimize.Choice, pipes optimize.Pipes, nodeLimit int) {
	s.begin(start, pipes)
	s.exploreUpTo(1)
	s.persevere(nodeLimit)
}

func (s *search) begin(start []optimize.Choice, pipes optimize.Pipes) {
	s.try(start, pipes)
	if len(start) > 0 && math.IsInf(s.best.npv, -1) {
		s.try(nil, nil)
	}
	s.push(&node{subproblem: s.wholeProblem(), bound: math.Inf(1), warm: &warmStart{}})
}

func (s *search) exploreUpTo(nodeLimit int) {
	for s.explored < nodeLimit && s.unfinished() {
		batch := s.nextBatch()
		outcomes := make([]outcome, len(batch))
		inParallel(len(batch), len(s.workers), func(thread, n int) { outcomes[n] = s.worker(thread).explore(batch[n]) })
		for _, o := range outcomes {
			s.explored++
			s.learn(o)
		}
		s.announce(s.best.npv, s.bound())
	}
}

// try makes the given plants the best plan, if they are one.
func (s *search) try(choices []optimize.Choice, pipes optimize.Pipes) {
	var plants []plant
	for _, choice := range choices {
		id := s.find(choice)
		if id < 0 {
			return
		}
		plants = append(plants, plant{option: id})
	}
	if s.choosePipes(plants, pipes); s.allows(plants) {
		s.best = s.worker(0).local.improve(plants, nil, 0, math.Inf(-1))
		s.announce(s.best.npv, math.Inf(1))
	}
}

func (s *search) learn(o outcome) {
	if s.survey != nil {
		s.survey.costs.learn(o.trials)
	}
	s.closed = max(s.closed, o.closed)
	if o.best.npv > s.best.npv {
		s.best = o.best
	}
	if len(s.tried) > triedSets {
		clear(s.tried)
	}
	for _, key := range o.tried {
		s.tried[key] = true
	}
	for _, child := range o.children {
		s.push(child)
	}
}

func (s *search) push(n *node) {
	n.id = s.created
	s.created++
	if s.bytes+n.bytes() > s.capacity {
		s.stack = append(s.stack, n)
		return
	}
	s.bytes += n.bytes()
	heap.Push(&s.open, n)
}

func (s *search) nextBatch() (batch []*node) {
	width := min(2+s.explored/nodesPerWidening*2, widestBatch)
	for len(batch) < width && len(s.stack)+len(s.open) > 0 {
		var n *node
		if last := len(s.stack) - 1; last >= 0 {
			n, s.stack[last], s.stack = s.stack[last], nil, s.stack[:last]
		} else {
			n = heap.Pop(&s.open).(*node)
			s.bytes -= n.bytes()
		}
		if n.bound <= s.cutoff(s.best.npv) {
			s.closed = max(s.closed, n.bound)
		} else {
			batch = append(batch, n)
		}
	}
	return batch
}

// bound is the most that any plan can be worth.
func (s *search) bound() float64 { return max(s.best.npv, s.closed, min(s.treeBound(), s.ceiling)) }

// treeBound is the highest bound of an open node.
func (s *search) treeBound() float64 {
	bound := math.Inf(-1)
	if len(s.open) > 0 {
		bound = max(bound, s.open[0].bound)
	}
	for _, n := range s.stack {
		bound = max(bound, n.bound)
	}
	return bound
}

func (s *search) announce(npv, bound float64) {
	now := optimize.Progress{NPV: max(npv, s.announced.NPV), Bound: max(min(bound, s.announced.Bound), npv)}
	if s.onProgress != nil && now != s.announced {
		s.onProgress(now)
	}
	s.announced = now
}

func (s *search) plan() optimize.Plan {
	plan := optimize.Plan{Status: optimize.Feasible, NPV: s.best.npv, Bound: s.bound(), Plants: s.best.plants}
	exhausted := s.openGap() <= 0
	if math.IsInf(plan.NPV, -1) {
		if exhausted {
			return optimize.Plan{Status: optimize.Infeasible, Bound: math.Inf(1)}
		}
		return optimize.Plan{Status: optimize.NoSolution, Bound: plan.Bound}
	}
	if gap := plan.Gap(); gap <= resolution || exhausted && gap > s.gap && gap <= leafResolution {
		plan.Bound = plan.NPV
	}
	// With numbers of very unequal size, rounding can leave even a finished search outside the gap.
	if plan.Gap() <= s.gap {
		plan.Status = optimize.Optimal
	}
	return plan
}

// bytes estimates a node's memory. Two siblings may share their warm start, and each is charged for the weights of one branch.
func (n *node) bytes() int {
	const overhead = 256
	size := overhead + cap(n.options)*int(unsafe.Sizeof(nodeOption{})) + len(n.limits)*int(unsafe.Sizeof(limit{})) + 8*len(n.cutWeights)
	size += 8 * len(n.limits[0].weights)
	if n.warm != nil {
		size += n.warm.bytes()
	}
	return size
}

// byBound is a heap with the highest bound on top, and among equals the deepest node.
type byBound []*node

func (h byBound) Len() int      { return len(h) }
func (h byBound) Swap(a, b int) { h[a], h[b] = h[b], h[a] }
func (h byBound) Less(a, b int) bool {
	return cmp.Or(cmp.Compare(h[b].bound, h[a].bound), h[b].depth-h[a].depth, h[a].id-h[b].id) < 0
}
func (h *byBound) Push(n any) { *h = append(*h, n.(*node)) }
func (h *byBound) Pop() any {
	last := len(*h) - 1
	n := (*h)[last]
	*h = slices.Delete(*h, last, last+1)
	return n
}
