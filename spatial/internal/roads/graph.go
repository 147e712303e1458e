package roads

import "slices"

// graph has a node only where roads meet, end or change class, so that a search skips most vertices.
type graph struct {
	edges []edge
	// edgesAt lists the edges of each junction.
	edgesAt groups
}

type edge struct {
	from, to        int32
	lengthM, factor float64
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

// contract merges runs of pieces into edges, and notes in each piece where it went.
func contract(pieces []piece, nodes []int32) graph {
	piecesAt := group(int(slices.Max(nodes))+1, func(add func(key, item int32)) {
		for i := range pieces {
			pieces[i].edge = -1
			add(pieces[i].a, int32(i))
			add(pieces[i].b, int32(i))
		}
	})
	c := contraction{pieces: pieces, piecesAt: piecesAt, junctionOf: slices.Repeat([]int32{-1}, piecesAt.keys())}
	for _, node := range nodes {
		if at := piecesAt.of(node); len(at) != 2 || pieces[at[0]].factor != pieces[at[1]].factor {
			c.makeJunction(node)
		}
	}
	for _, node := range nodes {
		if c.junctionOf[node] >= 0 {
			c.followAll(node)
		}
	}
	// What is left is rings that meet nothing.
	for _, node := range nodes {
		if pieces[piecesAt.of(node)[0]].edge < 0 {
			c.makeJunction(node)
			c.followAll(node)
		}
	}
	return graph{edges: c.edges, edgesAt: group(int(c.junctions), func(add func(key, item int32)) {
		for i, e := range c.edges {
			add(e.from, int32(i))
			add(e.to, int32(i))
		}
	})}
}

type contraction struct {
	pieces     []piece
	piecesAt   groups
	junctionOf []int32
	junctions  int32
	edges      []edge
}

func (c *contraction) makeJunction(node int32) {
	c.junctionOf[node] = c.junctions
	c.junctions++
}

func (c *contraction) followAll(node int32) {
	for _, first := range c.piecesAt.of(node) {
		if c.pieces[first].edge < 0 {
			c.follow(node, first)
		}
	}
}

// follow makes an edge from a junction, along a piece, to the next junction.
func (c *contraction) follow(node, along int32) {
	e := edge{from: c.junctionOf[node], factor: c.pieces[along].factor}
	for {
		p := &c.pieces[along]
		p.edge, p.offsetM, p.reversed = int32(len(c.edges)), e.lengthM, p.a != node
		e.lengthM += p.lengthM
		node = p.a + p.b - node
		if e.to = c.junctionOf[node]; e.to >= 0 {
			c.edges = append(c.edges, e)
			return
		}
		both := c.piecesAt.of(node)
		along = both[0] + both[1] - along
	}
}
