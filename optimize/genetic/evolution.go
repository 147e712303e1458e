package genetic

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/optimize"
)

// attemptsPerChild is how often breeding may give an old or illegal chromosome before that child is given up.
const attemptsPerChild = 20

type individual struct {
	genes chromosome
	fitness
	evaluated bool
}

// evolution is the state of one search. Every random draw is made on the goroutine that calls it,
// and fitness depends on the chromosome alone, so the number of threads cannot change the result.
type evolution struct {
	pool       *genePool
	options    Options
	allocators []*allocator // one for each thread
	population []individual // the fittest first
	seen       map[uint64]bool
}

func newEvolution(p optimize.Problem, settings optimize.Settings, options Options) *evolution {
	e := &evolution{pool: newGenePool(p, settings), options: options, seen: map[uint64]bool{}}
	l := newLand(p, settings.Model, options.Areas)
	cores := runtime.GOMAXPROCS(0)
	for range max(min(cmp.Or(settings.Threads, cores), cores), 1) {
		e.allocators = append(e.allocators, newAllocator(l))
	}
	return e
}

// begin makes the first generation, which includes the suggested start.
func (e *evolution) begin(ctx context.Context, start []optimize.Choice) error {
	var first []individual
	if genes, legal := e.pool.assemble(start, len(start)); legal {
		e.seen[genes.key()] = true
		first = append(first, individual{genes: genes})
	}
	return e.admit(ctx, append(first, e.newChildren(ctx, e.options.Population-len(first), e.pool.random)...))
}

// breed replaces the least fit of the population with fitter children.
func (e *evolution) breed(ctx context.Context) error {
	if len(e.population) == 0 {
		return e.admit(ctx, e.newChildren(ctx, e.options.Population, e.pool.random))
	}
	return e.admit(ctx, e.newChildren(ctx, e.options.Population, e.child))
}

func (e *evolution) child() (chromosome, bool) {
	genes, legal := e.parent(), true
	if e.pool.Float64() < e.options.Crossover {
		genes, legal = e.pool.cross(genes, e.parent())
	}
	if legal && e.pool.Float64() < e.options.Mutation {
		return e.pool.mutate(genes)
	}
	return genes, legal
}

// parent is the winner of a tournament of two.
func (e *evolution) parent() chromosome {
	size := len(e.population)
	return e.population[min(e.pool.IntN(size), e.pool.IntN(size))].genes
}

// newChildren returns up to count chromosomes that were never seen before.
func (e *evolution) newChildren(ctx context.Context, count int, draw func() (chromosome, bool)) []individual {
	var children []individual
	for attempts := count * attemptsPerChild; attempts > 0 && len(children) < count && ctx.Err() == nil; attempts-- {
		if genes, legal := draw(); legal {
			if key := genes.key(); !e.seen[key] {
				e.seen[key] = true
				children = append(children, individual{genes: genes})
			}
		}
	}
	return children
}

// admit evaluates the children until ctx ends, and keeps the fittest of them and the present population.
func (e *evolution) admit(ctx context.Context, children []individual) error {
	cutoff := math.Inf(-1) // a child below it cannot enter the population, so it needs no exact fitness
	if size := len(e.population); size == e.options.Population && e.population[size-1].missing == 0 {
		cutoff = e.population[size-1].npv
	}
	var next atomic.Int64
	var workers errgroup.Group
	for _, a := range e.allocators {
		workers.Go(func() error {
			return problem.Guard(func() error {
				// The first is evaluated however late it is, so that a short limit can still give a plan.
				for n := next.Add(1) - 1; n < int64(len(children)) && (n == 0 || ctx.Err() == nil); n = next.Add(1) - 1 {
					if child := &children[n]; e.pool.ceiling(child.genes) >= cutoff {
						child.fitness, child.evaluated = a.evaluate(ctx, child.genes, cutoff)
					}
				}
				return nil
			})
		})
	}
	if err := workers.Wait(); err != nil {
		return err
	}
	e.population = append(e.population, slices.DeleteFunc(children, func(c individual) bool { return !c.evaluated })...)
	slices.SortStableFunc(e.population, func(a, b individual) int { return a.compare(b.fitness) })
	e.population = e.population[:min(len(e.population), e.options.Population)]
	return nil
}
