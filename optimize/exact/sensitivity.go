package exact

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fuelshed/fuelshed/optimize"
)

// The work of an analysis is counted in nodes, not seconds, so that its figures are the same on any machine.
// The sites share siteNodes, and the sets of sites to leave out share exclusionNodes.
const siteNodes, exclusionNodes = 2000, 1000

// Outcome brackets the highest NPV of the plans that keep one more rule.
type Outcome struct {
	NPV    float64           // of the best such plan that was found and checked; -Inf if none was
	Bound  float64           // proved upper limit; -Inf if there is no such plan
	Plants []optimize.Choice // of that plan
}

// Sensitivity says how much a plan depends on its sites and its cells.
type Sensitivity struct {
	With    []Outcome // by site: a plant must stand there
	Without []Outcome // by set of sites: no plant may stand at any of them
	// Premiums says, for each cell that the plan buys, how far its gain may fall for all buyers while these plants
	// still do best to buy as much of it. It is +Inf if they cannot be fed otherwise. It is exact in the mixed model.
	// In the binary model it is a proved lower limit on the fall at which they would do better without the cell or,
	// for a plan of over 200 cells, better by more than what whole cells cost them against shared ones.
	Premiums map[int32]float64
	// TimedOut says that the time limit ended the work. The figures hold, but their ranges are wider, and Premiums may be empty.
	TimedOut bool
}

// Analyze tests a plan of any method against a plant at each site, and against the loss of each set of sites in without.
// It narrows each outcome to the asked gap, or until a fixed amount of work is done. A cancelled context gives the context's error.
func Analyze(ctx context.Context, in *optimize.Instance, plan optimize.Plan, without [][]int, settings optimize.Settings) (Sensitivity, error) {
	if err := optimize.Check(in, plan); err != nil || !plan.Found() {
		return Sensitivity{}, &optimize.InputError{Cause: fmt.Sprint("there is no plan to analyse: ", cmp.Or(err, fmt.Errorf("its status is %s", plan.Status)))}
	}
	settings.Model, settings.OnProgress = plan.Model, nil
	limited := ctx
	if settings.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, settings.TimeLimit)
		defer cancel()
	}
	a := newAnalysis(in, settings, func() bool { return limited.Err() != nil })
	if err := a.ask(plan, without); err != nil {
		return Sensitivity{}, err
	}
	premiums, err := cellPremiums(limited, in.Problem(), plan, a.threads)
	if err != nil && limited.Err() == nil {
		return Sensitivity{}, err
	}
	a.priceRoot(func() bool { return ctx.Err() != nil })
	if err := cmp.Or(a.answer(), ctx.Err()); err != nil {
		return Sensitivity{}, err
	}
	return Sensitivity{With: a.outcomes(a.with), Without: a.outcomes(a.without), Premiums: premiums, TimedOut: a.stop()}, nil
}

// question asks for so many plants at some sites, and holds what is known of the best plan that has them.
type question struct {
	plants float64
	sites  []int32  // in rising order
	best   solution // without its supply
	bound  float64
}

// analysis answers questions side by side. It learns from their plans only between passes, so the threads change nothing.
type analysis struct {
	*model
	in       *optimize.Instance
	settings optimize.Settings
	threads  int
	stop     func() bool

	published     solution
	root          node // the whole problem, valued at good prices, with no option ruled out by its bound
	with, without []*question
}

func newAnalysis(in *optimize.Instance, settings optimize.Settings, stop func() bool) *analysis {
	return &analysis{model: newModel(in.Problem(), settings), in: in, settings: settings, threads: threadsOf(settings), stop: stop}
}

// ask lists the questions, and gives them the plan as their first answer.
func (a *analysis) ask(plan optimize.Plan, without [][]int) error {
	newQuestion := func(plants float64, sites []int32) *question {
		slices.Sort(sites)
		return &question{plants, sites, solution{npv: math.Inf(-1)}, plan.Bound}
	}
	for i := range int32(len(a.sites)) {
		a.with = append(a.with, newQuestion(1, []int32{i}))
	}
	for _, sites := range without {
		listed := make([]int32, 0, len(sites))
		for _, i := range sites {
			if i < 0 || i >= len(a.sites) {
				return &optimize.InputError{Cause: fmt.Sprintf("there is no site %d", i)}
			}
			listed = append(listed, int32(i))
		}
		a.without = append(a.without, newQuestion(0, listed))
	}
	a.published.npv = plan.NPV
	for _, p := range plan.Plants {
		id := a.find(p.Choice)
		if id < 0 {
			return &optimize.InputError{Cause: fmt.Sprintf("the plant at site %q is short of fuel", a.sites[p.Site].Name)}
		}
		a.published.built = append(a.published.built, plant{option: id})
	}
	a.choosePipes(a.published.built, plan.Pipes())
	a.learn(a.published)
	return nil
}

// learn gives a plan to every question that it answers better.
func (a *analysis) learn(found solution) {
	offer := func(q *question) {
		if found.npv > q.best.npv {
			q.best = found
		}
	}
	for _, p := range found.built {
		offer(a.with[a.options[p.option].site])
	}
	for _, q := range a.without {
		if !slices.ContainsFunc(found.built, func(p plant) bool {
			_, listed := slices.BinarySearch(q.sites, a.options[p.option].site)
			return listed
		}) {
			offer(q)
		}
	}
}

// answer first gives every site a quick plan, so that a time limit leaves few without one, and then searches.
func (a *analysis) answer() error {
	sites := slices.Collect(a.bySite(a.root.options))
	questionOf := func(site []nodeOption) *question { return a.with[a.options[site[0].option].site] }
	slices.SortStableFunc(sites, func(p, q []nodeOption) int { return cmp.Compare(questionOf(q).bound, questionOf(p).bound) })
	probes := make([]probe, a.threads)
	err := a.pass(len(sites), func(thread, n int) solution {
		return probes[thread].swapIn(a, sites[n], questionOf(sites[n]).best.npv)
	})
	if err == nil {
		err = a.search(probes, a.without, exclusionNodes)
	}
	if err == nil {
		err = a.search(probes, a.with, siteNodes)
	}
	return err
}

// search shares nodes equally among the questions that are still open. If they are too few, the highest bounds get one each.
func (a *analysis) search(probes []probe, questions []*question, nodes int) error {
	open := slices.DeleteFunc(slices.Clone(questions), func(q *question) bool { return q.bound <= a.cutoff(q.best.npv) })
	slices.SortStableFunc(open, func(p, q *question) int { return cmp.Compare(q.bound, p.bound) })
	open = open[:min(len(open), nodes)]
	return a.pass(len(open), func(thread, n int) solution { return probes[thread].narrow(a, open[n], nodes/len(open)) })
}

// pass runs jobs that may each find a plan, checks those plans and then learns from them.
func (a *analysis) pass(jobs int, job func(thread, n int) solution) error {
	found, faults := slices.Repeat([]solution{{npv: math.Inf(-1)}}, jobs), make([]error, jobs)
	inParallel(jobs, a.threads, func(thread, n int) {
		if a.stop() {
			return
		}
		if s := job(thread, n); !math.IsInf(s.npv, -1) {
			faults[n] = optimize.Check(a.in, optimize.Plan{Status: optimize.Feasible, Model: a.settings.Model, NPV: s.npv, Bound: math.Inf(1), Plants: s.plants})
			s.plants = nil
			found[n] = s
		}
	})
	if err := cmp.Or(faults...); err != nil {
		return fmt.Errorf("internal error: a plan of the sensitivity analysis failed its check: %w", err)
	}
	for _, s := range found {
		a.learn(s)
	}
	return nil
}

func (a *analysis) outcomes(questions []*question) []Outcome {
	outcomes := make([]Outcome, len(questions))
	for n, q := range questions {
		plants, _ := a.pipesOf(q.best.built)
		slices.SortFunc(plants, func(p, q optimize.Choice) int { return p.Site - q.Site })
		if q.bound <= a.worstNPV {
			q.bound = math.Inf(-1)
		}
		outcomes[n] = Outcome{NPV: q.best.npv, Bound: max(q.bound, q.best.npv), Plants: plants}
	}
	return outcomes
}
