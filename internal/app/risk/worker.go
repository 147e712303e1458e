package risk

import (
	"context"
	"maps"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"

	"github.com/fuelshed/fuelshed/internal/app/solve"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/queue"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/optimize"
)

// Queue names the queue of a scenario's draws.
func Queue(scenarioName string) string { return queue.Name("risk", scenarioName) }

// AddWorker lets a process solve the draws of the queues that it joins.
func AddWorker(workers *river.Workers, pool *pgxpool.Pool) {
	river.AddWorker(workers, &worker{pool: pool})
}

type drawJob struct {
	StudyID int64 `json:"study_id"`
	Draw    int   `json:"draw"`
}

func (drawJob) Kind() string { return "risk_draw" }

// baselineKept is how long a service keeps a baseline after a study's last draw.
const baselineKept = time.Minute

type worker struct {
	river.WorkerDefaults[drawJob]
	pool *pgxpool.Pool

	mu     sync.Mutex
	last   *baseline
	forget *time.Timer
}

// wantedDraw is a row of risk/wanted.
type wantedDraw struct {
	RunID    int64
	Scenario string
	Design   Design
}

func (w *worker) Work(ctx context.Context, job *river.Job[drawJob]) error {
	args := script.Args{"study": job.Args.StudyID, "draw": job.Args.Draw}
	wanted, err := script.Rows[wantedDraw](ctx, w.pool, "risk/wanted", args)
	if err != nil || len(wanted) == 0 {
		return err // the draw is done, or its study was abandoned
	}
	return problem.Guard(func() error {
		b, err := w.baseline(ctx, wanted[0])
		if err != nil {
			return err
		}
		result, err := b.solveDraw(ctx, wanted[0].Design, job.Args.Draw)
		if err != nil {
			return err
		}
		maps.Copy(args, result)
		return script.Exec(ctx, w.pool, "risk/add_draw", args)
	})
}

// baseline reads the published run once for all the draws of a study.
func (w *worker) baseline(ctx context.Context, wanted wantedDraw) (*baseline, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.last == nil || w.last.ID != wanted.RunID {
		b, err := readBaseline(ctx, w.pool, wanted.Scenario)
		if err != nil {
			return nil, err
		}
		if b.ID != wanted.RunID {
			return nil, superseded(wanted.Scenario)
		}
		w.last = b
	}
	if w.forget != nil {
		w.forget.Stop()
	}
	w.forget = time.AfterFunc(baselineKept, func() {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.last = nil
	})
	return w.last, nil
}

// solveDraw gives one draw's row of fuelshed.risk_draws.
func (b *baseline) solveDraw(ctx context.Context, design Design, number int) (script.Args, error) {
	f := design.draw(number)
	s := b.sample(f, design)
	published, err := b.evaluate(ctx, f, s)
	if err != nil {
		return nil, err
	}
	instance, err := optimize.NewInstance(s.geography.ProblemWith(&s.sc, s.economics))
	if err != nil {
		return nil, err
	}
	// No start is given, or the published sites would win every near tie and seem more certain than they are.
	best, err := solve.Run(ctx, instance, solve.Request{Options: s.sc.Optimize})
	if err != nil {
		return nil, err
	}
	// The two NPVs are added up in different ways.
	budget, rounding := s.sc.Optimize.Budget, 1e-12*published.investment
	allowed := !published.rationed && (budget == nil || published.investment <= *budget)
	if allowed && best.Found() && published.npv >= best.NPV-rounding && published.npv <= best.Bound+rounding {
		best.NPV, best.Bound, best.Plants = published.npv, max(best.Bound, published.npv), b.plants
	}

	sites := []string{}
	for _, plant := range best.Plants {
		sites = append(sites, s.geography.Sites[plant.Site].Name)
	}
	slices.Sort(sites)
	row := script.Args{
		"plan_npv": published.npv, "shortfall_tonnes": published.shortfallTonnes, "min_dscr": published.minDSCR,
		"best_status": string(best.Status), "best_npv": nil, "best_bound": nil, "best_sites": sites,
	}
	if best.Found() {
		row["best_npv"] = best.NPV
	}
	if !math.IsInf(best.Bound, 0) {
		row["best_bound"] = best.Bound
	}
	for factor, value := range f {
		row[string(factor)] = value
	}
	return row, nil
}
