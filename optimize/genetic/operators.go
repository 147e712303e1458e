package genetic

import (
	"slices"

	"github.com/fuelshed/fuelshed/optimize"
)

// random makes a chromosome for the first generation. Each draws its types in proportions of its own,
// so that some are all large plants and some, which scarce fuel may call for, all small ones.
func (g *genePool) random() (chromosome, bool) {
	size := g.fewest + g.IntN(max(g.most-g.fewest, 0)+1)
	types := [2]int{g.IntN(len(g.byType)), g.IntN(len(g.byType))}
	shareOfFirst := g.Float64()
	var preferred []optimize.Choice
	for range 3 * min(size, g.most) {
		genes := g.byType[types[1]]
		if g.Float64() < shareOfFirst {
			genes = g.byType[types[0]]
		}
		if len(genes) > 0 {
			preferred = append(preferred, genes[g.favouredIndex(len(genes))])
		}
	}
	return g.assemble(preferred, size)
}

// cross keeps the genes that both parents have, and draws the rest from those that only one has.
func (g *genePool) cross(mother, father chromosome) (chromosome, bool) {
	var common, single []optimize.Choice
	for _, gene := range mother {
		if slices.Contains(father, gene) {
			common = append(common, gene)
		} else {
			single = append(single, gene)
		}
	}
	for _, gene := range father {
		if !slices.Contains(common, gene) {
			single = append(single, gene)
		}
	}
	g.Shuffle(len(single), func(a, b int) { single[a], single[b] = single[b], single[a] })
	smaller, larger := min(len(mother), len(father)), max(len(mother), len(father))
	return g.assemble(append(common, single...), smaller+g.IntN(larger-smaller+1))
}

// One random draw from 0 to 1 picks the mutation. Moves get half of the range, since sites far outnumber
// types; they also take the place of a mutation that cannot be made.
const retypeBelow, swapBelow, addBelow, nearbyBelow, dropAbove = 0.15, 0.25, 0.35, 0.6, 0.9

// mutate moves a plant, changes its type, swaps the types of two, or adds or drops one.
func (g *genePool) mutate(parent chromosome) (chromosome, bool) {
	if len(parent) == 0 {
		return g.assemble(nil, 1)
	}
	genes := slices.Clone(parent)
	// Where a limit binds, the genes that come last give way. The changed ones come first.
	g.Shuffle(len(genes), func(a, b int) { genes[a], genes[b] = genes[b], genes[a] })
	changed, size := &genes[0], len(genes)
	switch draw := g.Float64(); {
	case draw < retypeBelow:
		*changed = g.bySite[changed.Site][g.IntN(len(g.bySite[changed.Site]))]
	case draw < swapBelow && size > 1:
		changed.Type, genes[1].Type = genes[1].Type, changed.Type
	case draw < addBelow && size < g.most:
		genes = slices.Insert(genes, 0, g.all[g.favouredIndex(len(g.all))])
		size++
	case draw > dropAbove && size > g.fewest:
		genes = genes[1:]
		size--
	case draw < nearbyBelow:
		*changed = g.nearby(*changed)
	default:
		others := g.byType[changed.Type]
		*changed = others[g.favouredIndex(len(others))]
	}
	return g.assemble(genes, size)
}

// nearby returns the same type at another site: the nearest of a sample, so one of the nearest few.
// Where sites have no row and col, it is any site.
func (g *genePool) nearby(gene optimize.Choice) optimize.Choice {
	others, here := g.byType[gene.Type], g.problem.Sites[gene.Site]
	nearest, least := gene, 0.0
	for range 1 + len(others)/4 {
		other := others[g.IntN(len(others))]
		there := &g.problem.Sites[other.Site]
		rows, columns := float64(there.Row-here.Row), float64(there.Col-here.Col)
		if squared := rows*rows + columns*columns; other != gene && (nearest == gene || squared < least) {
			nearest, least = other, squared
		}
	}
	return nearest
}
