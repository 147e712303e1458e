package sitemap

import (
	"context"
	"fmt"
	"strings"

	"github.com/fuelshed/fuelshed/internal/db/script"
)

// Supply is the land that feeds each buyer. Its paths are in columns and rows of blocks.
type Supply struct {
	Transform string
	// Plants are in the order of the study's.
	Plants []string
	Mills  string
}

// corner is the top left corner of the block of that column and row.
type corner struct {
	x, y int
}

// drawSupply outlines blocks of cells, not the areas' polygons: simplifying those would erase scattered cells.
func (m *Map) drawSupply(ctx context.Context, db script.DB, f frame) error {
	type purchase struct {
		Row, Column, Buyer int
	}
	for block := f.finestBlock(); ; block *= 2 {
		purchases, err := script.Rows[purchase](ctx, db, "reports/map_supply", script.Args{"block": block})
		if err != nil {
			return err
		}
		blocks := make([][]corner, 1+len(m.Plants))
		for _, p := range purchases {
			blocks[p.Buyer] = append(blocks[p.Buyer], corner{p.Column, p.Row})
		}
		paths, bytes := make([]string, len(blocks)), 0
		for buyer := range blocks {
			paths[buyer] = outline(blocks[buyer])
			bytes += len(paths[buyer])
		}
		if bytes <= pathBudget {
			m.Supply = Supply{Transform: f.blockTransform(block), Mills: paths[0], Plants: paths[1:]}
			m.Simplified = m.Simplified || block > 1
			return nil
		}
	}
}

// edge is one side of a block, walked with the block on its right.
type edge struct {
	from corner
	// heading counts clockwise from the east.
	heading int
}

var steps = [4]corner{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}

func (e edge) end() corner {
	return corner{e.from.x + steps[e.heading].x, e.from.y + steps[e.heading].y}
}

// outline is the SVG path around a set of blocks, holes included.
func outline(blocks []corner) string {
	var sides []edge
	open := map[edge]bool{}
	for _, at := range blocks {
		for heading := range steps {
			side := edge{at, heading}
			at = side.end()
			// Neighbours walk their common side in opposite ways, and so cancel it.
			if opposite := (edge{at, (heading + 2) % 4}); open[opposite] {
				delete(open, opposite)
			} else {
				open[side] = true
				sides = append(sides, side)
			}
		}
	}
	var path strings.Builder
	for _, side := range sides {
		if open[side] {
			walkRing(&path, side, open)
		}
	}
	return path.String()
}

// walkRing follows open edges, using them up, until it is back where it began.
func walkRing(path *strings.Builder, side edge, open map[edge]bool) {
	fmt.Fprintf(path, "M%d %d", side.from.x, side.from.y)
	start, turned := side.from, side.from
	for {
		delete(open, side)
		at, heading := side.end(), side.heading
		if at == start {
			path.WriteByte('z')
			return
		}
		for _, turn := range []int{1, 0, 3} {
			if side = (edge{at, (heading + turn) % 4}); open[side] {
				break
			}
		}
		switch {
		case side.heading == heading:
			continue
		case at.y == turned.y:
			fmt.Fprintf(path, "h%d", at.x-turned.x)
		default:
			fmt.Fprintf(path, "v%d", at.y-turned.y)
		}
		turned = at
	}
}
