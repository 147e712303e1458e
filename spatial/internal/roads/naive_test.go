package roads

import (
	"cmp"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"
)

// naiveHauls shares no code with the package. It marks every crossing and every place on
// each segment, and runs Floyd-Warshall. It returns [charged, length] in metres between the places.
func naiveHauls(lines []Line, places []Point) [][][2]float64 {
	type mark struct {
		at   complex128
		node int
	}
	type stretch struct {
		a, b   complex128
		factor float64
		marks  []mark
	}
	size := func(z complex128) float64 { return math.Hypot(real(z), imag(z)) }
	var stretches []stretch
	nodes := 2 * len(places)
	for _, line := range lines {
		for i := 1; i < len(line.Points); i++ {
			a, b := complex(line.Points[i-1].X, line.Points[i-1].Y), complex(line.Points[i].X, line.Points[i].Y)
			stretches = append(stretches, stretch{a, b, line.Factor, []mark{{a, nodes}, {b, nodes + 1}}})
			nodes++
		}
		nodes++
	}
	for i := range stretches {
		for j := range i {
			// In the frame of s, which runs from 0 to 1 on the real axis.
			s, o := &stretches[i], &stretches[j]
			c, d := (o.a-s.a)/(s.b-s.a), (o.b-s.a)/(s.b-s.a)
			if x := real(c) + real(d-c)*imag(c)/imag(c-d); o.b != s.a && imag(c)*imag(d) < 0 && x > 0 && x < 1 {
				crossing := mark{s.a + complex(x, 0)*(s.b-s.a), nodes}
				s.marks, o.marks, nodes = append(s.marks, crossing), append(o.marks, crossing), nodes+1
			}
		}
	}
	ways := make([][][2]float64, nodes)
	for i := range ways {
		ways[i] = slices.Repeat([][2]float64{{math.Inf(1), math.Inf(1)}}, nodes)
	}
	connect := func(i, j int, length, factor float64) {
		ways[i][j], ways[j][i] = [2]float64{length * factor, length}, [2]float64{length * factor, length}
	}
	for i, place := range places {
		p, nearest, on := complex(place.X, place.Y), complex(math.Inf(1), 0), 0
		for j, s := range stretches {
			if q := s.a + complex(min(max(real((p-s.a)/(s.b-s.a)), 0), 1), 0)*(s.b-s.a); size(p-q) < size(p-nearest) {
				nearest, on = q, j
			}
		}
		stretches[on].marks = append(stretches[on].marks, mark{nearest, len(places) + i})
		connect(i, len(places)+i, size(p-nearest), 1)
	}
	for _, s := range stretches {
		slices.SortFunc(s.marks, func(m, n mark) int { return cmp.Compare(size(m.at-s.a), size(n.at-s.a)) })
		for i := 1; i < len(s.marks); i++ {
			connect(s.marks[i-1].node, s.marks[i].node, size(s.marks[i].at-s.marks[i-1].at), s.factor)
		}
	}
	for via := range ways {
		for i := range ways {
			for j := range ways {
				if charged := ways[i][via][0] + ways[via][j][0]; charged < ways[i][j][0] {
					ways[i][j] = [2]float64{charged, ways[i][via][1] + ways[via][j][1]}
				}
			}
		}
	}
	return ways
}

func scatter(random *rand.Rand, count int, sideKM float64) []Point {
	points := make([]Point, count)
	for i := range points {
		points[i] = km(random.Float64()*sideKM, random.Float64()*sideKM)
	}
	return points
}

func TestAgreesWithAllPairsSearch(t *testing.T) {
	const origins = 4
	within, beyond := 0, 0
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 7))
		lines := make([]Line, 1+random.IntN(8))
		for i := range lines {
			lines[i] = Line{Points: scatter(random, 2+random.IntN(4), 30), Factor: []float64{0.6, 1, 1, 1.5, 4}[random.IntN(5)]}
		}
		places, radiusKM := scatter(random, 20, 30), 5+random.Float64()*40
		hauls, err := join(lines, 0).hauls(t.Context(), places[:origins], places[origins:], radiusKM)
		if err != nil {
			t.Fatal(err)
		}
		naive := naiveHauls(lines, places)
		for origin, got := range hauls {
			for cell, want := range naive[origin][origins:len(places)] {
				at, found := slices.BinarySearch(got.Cells, int32(cell))
				if found != (want[1] <= radiusKM*1000) {
					t.Fatalf("seed %d, origin %d, cell %d: in reach is %v at %v m, radius %v km", seed, origin, cell, found, want[1], radiusKM)
				}
				if !found {
					beyond++
					continue
				}
				within++
				if math.Abs(float64(got.ChargedKM[at])*1000-want[0]) > 0.1 || math.Abs(float64(got.HaulKM[at])*1000-want[1]) > 0.1 {
					t.Fatalf("seed %d, origin %d, cell %d: got %v and %v km, want %v m", seed, origin, cell, got.ChargedKM[at], got.HaulKM[at], want)
				}
			}
		}
	}
	if within < 5000 || beyond < 5000 {
		t.Errorf("%d hauls were within the radius and %d beyond, too few to tell", within, beyond)
	}
}

// lattice draws winding roads that cross unnoded, with a gap between one line and the next.
func lattice(random *rand.Rand, sideKM float64, roadsEachWay, segmentsEach int) []Line {
	var lines []Line
	for i := range 2 * roadsEachWay {
		var points []Point
		for step := range segmentsEach + 1 {
			x, y := sideKM*float64(step)/float64(segmentsEach), sideKM*(float64(i/2)+0.2*random.Float64())/float64(roadsEachWay)
			if i%2 == 1 {
				x, y = y, x
			}
			points = append(points, km(x, y))
		}
		for first := 0; first < segmentsEach; first += 20 {
			line := Line{Points: slices.Clone(points[first:min(first+21, len(points))]), Factor: 1 + float64(i%3)/4}
			line.Points[0].X += 30 * random.Float64()
			lines = append(lines, line)
		}
	}
	return lines
}

func TestSameOnAnyNumberOfCores(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	lines, origins, cells := lattice(random, 60, 12, 100), scatter(random, 40, 60), scatter(random, 9000, 60)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone, _ := join(lines, 100).hauls(t.Context(), origins, cells, 20)
	runtime.GOMAXPROCS(5)
	n := join(lines, 100)
	together, _ := n.hauls(t.Context(), origins, cells, 20)
	if len(alone[0].Cells) == 0 || len(n.Islands) > 0 || !reflect.DeepEqual(alone, together) {
		t.Errorf("%d cells in reach, %d islands, equal %v", len(alone[0].Cells), len(n.Islands), reflect.DeepEqual(alone, together))
	}
}

// A million segments, a million cells of 1 km, 5,000 origins and a radius of 50 km.
func BenchmarkNation(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	lines, origins := lattice(random, 1000, 250, 2000), scatter(random, 5000, 1000)
	cells := make([]Point, 1000*1000)
	for i := range cells {
		cells[i] = km(float64(i%1000)+0.5, float64(i/1000)+0.5)
	}
	for b.Loop() {
		hauls, err := join(lines, 100).hauls(b.Context(), origins, cells, 50)
		if err != nil {
			b.Fatal(err)
		}
		pairs := 0
		for _, h := range hauls {
			pairs += len(h.Cells)
		}
		b.ReportMetric(float64(pairs), "pairs")
	}
}
