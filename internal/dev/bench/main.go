// Command bench times Fuelshed's methods beside HiGHS and CBC on synthetic regions, repeats the
// published experiments on the genetic method, times whole runs on a forest inventory, and prints the results as Markdown tables.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"time"

	"github.com/fuelshed/fuelshed/internal/app/solve"
	"github.com/fuelshed/fuelshed/internal/dev/synth"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/optimize"
)

// bench holds the flags.
type bench struct {
	parts, page  string
	peerCap, cap time.Duration
	seeds        uint64
	mostPlants   int
	sideKM       int
}

// part is one table. Its name is also its marker in the page.
type part struct {
	name    string
	measure func(bench, context.Context) (table, error)
}

var parts = []part{
	{"solvers", bench.solvers}, {"large", bench.large}, {"hard", bench.hard}, {"inventory", bench.inventory}, {"genetic", bench.genetic},
	{"generations", bench.generations}, {"population", bench.population},
}

func main() {
	var b bench
	var names []string
	for _, p := range parts {
		names = append(names, p.name)
	}
	flag.StringVar(&b.parts, "parts", strings.Join(names, ","), "tables to make")
	flag.StringVar(&b.page, "write", "", "also replace these tables in a Markdown `page`, such as docs/benchmarks.md")
	flag.DurationVar(&b.peerCap, "peer-cap", 20*time.Second, "time limit of each run of HiGHS or CBC")
	flag.DurationVar(&b.cap, "cap", 20*time.Second, "time limit of each run of Fuelshed's methods; three times this on the large regions and the hard questions")
	flag.Uint64Var(&b.seeds, "seeds", 3, "regions behind each figure of the genetic experiments")
	flag.IntVar(&b.mostPlants, "most-plants", 100, "leave out the cases with more plants than this")
	flag.IntVar(&b.sideKM, "side", 300, "side of the inventory's country, in km")
	flag.Parse()
	unknown := slices.ContainsFunc(strings.Split(b.parts, ","), func(name string) bool { return !slices.Contains(names, name) })
	if unknown || flag.NArg() > 0 || b.seeds == 0 || b.peerCap <= 0 || b.cap <= 0 || b.sideKM < 30 {
		flag.Usage()
		os.Exit(2)
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := b.run(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b bench) run(ctx context.Context) error {
	for _, p := range parts {
		if !slices.Contains(strings.Split(b.parts, ","), p.name) {
			continue
		}
		result, err := p.measure(b, ctx)
		if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
		text := result.markdown()
		fmt.Printf("## %s\n\n%s\n", p.name, text)
		if b.page != "" {
			if err := rewrite(b.page, p.name, text); err != nil {
				return err
			}
		}
	}
	return nil
}

// layout is a family of regions.
type layout struct {
	name   string
	region func(plants int, seed uint64) synth.Region
	plants int
}

func (l layout) String() string { return fmt.Sprintf("%s, %d", l.name, l.plants) }

// publishedLayouts are the sizes of the published experiments.
func (b bench) publishedLayouts() []layout {
	var layouts []layout
	for _, plants := range []int{1, 3, 5, 8} {
		layouts = append(layouts, layout{"clustered", synth.Clustered, plants})
	}
	for _, plants := range []int{1, 3, 5, 8, 10} {
		layouts = append(layouts, layout{"spread", synth.Spread, plants})
	}
	return slices.DeleteFunc(layouts, func(l layout) bool { return l.plants > b.mostPlants })
}

func (b bench) options(model optimize.Model, method string) scenario.Optimize {
	options := scenario.DefaultOptimize()
	options.Model, options.Method, options.TimeLimit = string(model), method, scenario.Duration(b.cap)
	return options
}

func runMethod(ctx context.Context, in *optimize.Instance, options scenario.Optimize) (optimize.Plan, error) {
	return solve.Run(ctx, in, solve.Request{Options: options})
}

func progress(format string, values ...any) { fmt.Fprintf(os.Stderr, format+"\n", values...) }
