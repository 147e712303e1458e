package roads

import (
	"context"
	"slices"
	"sync"

	"github.com/fuelshed/fuelshed/internal/base/cores"
)

// Hauls is the cells within reach of one origin.
type Hauls struct {
	// Cells holds ascending indexes into the Router's cells.
	Cells []int32
	// ChargedKM weighs each kilometre of road by its Factor. Kilometres off the road weigh 1.
	HaulKM, ChargedKM []float32
}

// Router measures hauls from some cells. It needs nothing of the roads but their edges.
type Router struct {
	edges  []Edge
	places []Place
	// edgesAt lists the edges of each junction, and cellsOn the cells of each edge.
	edgesAt, cellsOn groups
	searches         sync.Pool
}

// NewRouter takes the edges of a Network, and the cells' places on it.
func NewRouter(edges []Edge, cells []Place) *Router {
	junctions := int32(0)
	for _, e := range edges {
		junctions = max(junctions, e.From+1, e.To+1)
	}
	r := &Router{edges: edges, places: cells}
	r.edgesAt = group(int(junctions), func(add func(key, item int32)) {
		for i, e := range edges {
			add(e.From, int32(i))
			add(e.To, int32(i))
		}
	})
	r.cellsOn = group(len(edges), func(add func(key, item int32)) {
		for cell, at := range cells {
			add(at.Edge, int32(cell))
		}
	})
	r.searches.New = func() any { return newSearch(r) }
	return r
}

// roundingM keeps a haul of exactly the radius within it.
const roundingM = 1e-6

// Hauls finds, for each origin, the cells whose haul is at most radiusKM. Trucks take the way with the
// fewest charged kilometres, and the radius applies to the length of that way: a cell is out of reach
// if its cheapest way is too long, even where a more expensive one would be short enough.
// A cell whose nearest road is on an island reaches only origins on that island.
// It works on all cores, and use must be done with the hauls when it returns.
func (r *Router) Hauls(ctx context.Context, origins []Place, radiusKM float64, use func(origin int, hauls Hauls) error) error {
	return cores.Each(ctx, len(origins), func(i int) error {
		s := r.searches.Get().(*search)
		defer r.searches.Put(s)
		return use(i, s.from(origins[i], radiusKM*1000+roundingM))
	})
}

// groups lists the items that have each key, all in one slice.
type groups struct {
	first, items []int32
}

// group ranges twice over the keys and their items.
func group(keys int, pairs func(add func(key, item int32))) groups {
	g := groups{first: make([]int32, keys+1)}
	pairs(func(key, _ int32) { g.first[key+1]++ })
	for key := range keys {
		g.first[key+1] += g.first[key]
	}
	g.items = make([]int32, g.first[keys])
	next := slices.Clone(g.first)
	pairs(func(key, item int32) {
		g.items[next[key]] = item
		next[key]++
	})
	return g
}

func (g groups) of(key int32) []int32 { return g.items[g.first[key]:g.first[key+1]] }

func (g groups) keys() int { return len(g.first) - 1 }
