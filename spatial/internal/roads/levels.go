package roads

// Roads on different levels meet only at their ends. So the ends of a bridge or a tunnel are on the ground, and its other vertices are not.

// vertex is a point on a level.
type vertex struct {
	Point
	level float64
}

// endsOffGround holds the ends of the lines that are not on the ground.
type endsOffGround map[vertex]bool

func findEndsOffGround(lines []Line) endsOffGround {
	ends := endsOffGround{}
	for _, line := range lines {
		if line.Level != 0 && len(line.Points) > 0 {
			ends[vertex{line.Points[0], line.Level}], ends[vertex{line.Points[len(line.Points)-1], line.Level}] = true, true
		}
	}
	return ends
}

func (ends endsOffGround) vertexOf(line Line, p Point) vertex {
	if v := (vertex{p, line.Level}); line.Level != 0 && !ends[v] {
		return v
	}
	return vertex{Point: p}
}

func (d *drawing) levelOf(segment int32) float64 { return d.levels[d.segments[segment].line] }

// isLevelWith reports whether a truck at a vertex of one segment is on the level of a place on another.
func (d *drawing) isLevelWith(from, own int32, to foot) bool {
	if d.levelOf(own) == d.levelOf(to.segment) {
		return true
	}
	target := d.vertexAt(to)
	return !d.offGround[from] && (d.levelOf(to.segment) == 0 || target >= 0 && !d.offGround[target])
}

// partsApart lists the pairs of parts of which one passes over the other. However near they come, no gap between them is a mistake.
func (d *drawing) partsApart() map[[2]int32]bool {
	apart := map[[2]int32]bool{}
	for _, pair := range d.overpasses {
		a, b := d.parts.root(d.segments[pair[0]].a), d.parts.root(d.segments[pair[1]].a)
		apart[[2]int32{a, b}], apart[[2]int32{b, a}] = true, true
	}
	return apart
}
