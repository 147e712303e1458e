package genetic

import (
	"cmp"
	"encoding/binary"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fuelshed/fuelshed/internal/model/standalone"
	"github.com/fuelshed/fuelshed/optimize"
	"github.com/fuelshed/fuelshed/optimize/internal/limits"
)

// chromosome is a set of plants, in the order of their sites, that obeys every rule but those on fuel.
type chromosome []optimize.Choice

// key is a hash. At worst, a collision keeps one chromosome from being tried.
func (c chromosome) key() uint64 {
	text := make([]byte, 0, 4*len(c))
	for _, gene := range c {
		text = binary.AppendUvarint(binary.AppendUvarint(text, uint64(gene.Site)), uint64(gene.Type))
	}
	hash := fnv.New64a()
	_, _ = hash.Write(text)
	return hash.Sum64()
}

// genePool holds the plants that could be fed if they had no rival, and makes chromosomes of them.
type genePool struct {
	*rand.Rand
	problem optimize.Problem
	alone   [][]float64 // standalone NPV by site and type

	// Lists of genes, each with the highest standalone NPV first.
	all            []optimize.Choice
	byType, bySite [][]optimize.Choice

	limits       []geneLimit // the total count comes last
	required     []int
	fewest, most int
}

// geneLimit is a limit with the genes that count towards it.
type geneLimit struct {
	limits.Limit
	genes    []optimize.Choice
	lightest float64 // the least weight of any gene
}

func (l geneLimit) weight(gene optimize.Choice) float64 { return l.Weight(limits.Plant{Choice: gene}) }

func newGenePool(p optimize.Problem, settings optimize.Settings) *genePool {
	g := &genePool{
		Rand: rand.New(rand.NewPCG(settings.Seed, 0)), problem: p, alone: standalone.Table(p, settings.Model),
		byType: make([][]optimize.Choice, len(p.Types)), bySite: make([][]optimize.Choice, len(p.Sites)),
	}
	for i, site := range p.Sites {
		if site.Required {
			g.required = append(g.required, i)
		}
		for k := range p.Types {
			if gene := (optimize.Choice{Site: i, Type: k}); g.viable(gene) {
				g.all = append(g.all, gene)
			}
		}
	}
	slices.SortStableFunc(g.all, func(a, b optimize.Choice) int {
		return cmp.Compare(g.alone[b.Site][b.Type], g.alone[a.Site][a.Type])
	})
	for _, gene := range g.all {
		g.byType[gene.Type] = append(g.byType[gene.Type], gene)
		g.bySite[gene.Site] = append(g.bySite[gene.Site], gene)
	}
	table := limits.Of(p)
	for _, l := range table.All() {
		next := geneLimit{Limit: l, lightest: math.MaxFloat64}
		for _, gene := range g.all {
			if next.lightest = min(next.lightest, next.weight(gene)); next.weight(gene) > 0 {
				next.genes = append(next.genes, gene)
			}
		}
		g.limits = append(g.limits, next)
	}
	g.fewest, g.most = max(int(table.Plants.Low), len(g.required)), table.MostPlants
	return g
}

func (g *genePool) viable(gene optimize.Choice) bool {
	return gene.Site >= 0 && gene.Site < len(g.alone) && gene.Type >= 0 && gene.Type < len(g.problem.Types) &&
		!math.IsInf(g.alone[gene.Site][gene.Type], -1)
}

// ceiling is the NPV of a chromosome's plants if they were not rivals.
func (g *genePool) ceiling(genes chromosome) float64 {
	npv := 0.0
	for _, gene := range genes {
		npv += g.alone[gene.Site][gene.Type]
	}
	return npv
}

// looseBound is the NPV of the best plants if they were not rivals, for when there is no time for a better bound.
func (g *genePool) looseBound() float64 {
	bound, plants := 0.0, 0
	for _, gene := range g.all {
		if npv := g.alone[gene.Site][gene.Type]; gene == g.bySite[gene.Site][0] && plants < g.most && (npv > 0 || plants < g.fewest) {
			bound += npv
			plants++
		}
	}
	return bound
}

// favouredIndex draws an index below n. Each can come up, the low ones more often.
func (g *genePool) favouredIndex(n int) int {
	u := g.Float64()
	return int(u * u * float64(n))
}

// assemble makes a chromosome of about size plants. It takes the preferred genes in their order as far as the
// rules let it, and adds others where the rules or the size ask for more. It can fail where a chromosome exists.
func (g *genePool) assemble(preferred []optimize.Choice, size int) (chromosome, bool) {
	d := draft{genePool: g, used: make([]float64, len(g.limits)), taken: make(map[int]bool, size)}
	for _, i := range g.required {
		if !d.addOne(preferred, func(gene optimize.Choice) bool { return gene.Site == i }, g.bySite[i]) {
			return nil, false
		}
	}
	for n, l := range g.limits[:len(g.limits)-1] {
		for d.used[n] < l.Low {
			if !d.addOne(preferred, func(gene optimize.Choice) bool { return g.viable(gene) && l.weight(gene) > 0 }, l.genes) {
				return nil, false
			}
		}
	}
	size = max(size, g.fewest)
	for _, gene := range preferred {
		if len(d.genes) < size {
			d.add(gene)
		}
	}
	for more := true; more && len(d.genes) < size; {
		more = d.addOne(nil, nil, g.all)
	}
	slices.SortFunc(d.genes, func(a, b optimize.Choice) int { return cmp.Compare(a.Site, b.Site) })
	return d.genes, len(d.genes) >= g.fewest
}

// draft is a chromosome in the making, which never passes an upper limit.
type draft struct {
	*genePool
	genes chromosome
	used  []float64 // by limit
	taken map[int]bool
}

// add takes a gene, unless that breaks a limit or leaves no room under one for the plants that must still come.
func (d *draft) add(gene optimize.Choice) bool {
	if !d.viable(gene) || d.taken[gene.Site] {
		return false
	}
	toCome := float64(max(d.fewest-len(d.genes)-1, 0))
	for n, l := range d.limits {
		if l.Exceeds(d.used[n] + l.weight(gene) + toCome*l.lightest) {
			return false
		}
	}
	for n, l := range d.limits {
		d.used[n] += l.weight(gene)
	}
	d.genes = append(d.genes, gene)
	d.taken[gene.Site] = true
	return true
}

// addOne adds the first preferred gene that suits, or else one of the others.
func (d *draft) addOne(preferred []optimize.Choice, suits func(optimize.Choice) bool, others []optimize.Choice) bool {
	for _, gene := range preferred {
		if suits(gene) && d.add(gene) {
			return true
		}
	}
	first := d.favouredIndex(len(others))
	for n := range others {
		if d.add(others[(first+n)%len(others)]) {
			return true
		}
	}
	return false
}
