package lanes

import (
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// site draws cells in any order, some of them empty, with gains of about the given size.
type site struct {
	cells          []int32
	gain, biomass  []float64
	tonnes, prices []float32
}

func drawSite(dice *rand.Rand, size float64) (s site) {
	count := 1 + dice.IntN(300)
	s.tonnes, s.prices = ByCell(count), ByCell(count)
	for cell := range count {
		s.biomass = append(s.biomass, float64(dice.IntN(5))*100*dice.Float64())
		s.tonnes[cell], s.prices[cell] = RoundUp(s.biomass[cell]), float32(dice.Float64())
	}
	for _, cell := range dice.Perm(count)[:dice.IntN(count+1)] {
		s.cells, s.gain = append(s.cells, int32(cell)), append(s.gain, size+dice.NormFloat64())
	}
	return s
}

func TestAMarginWithItsShortfallIsNeverBelowTheTrueOne(t *testing.T) {
	needed := 0
	for seed := range uint64(2000) {
		dice := rand.New(rand.NewPCG(seed, 1))
		size := -math.Pow(10, 7*dice.Float64())
		s, rate := drawSite(dice, size), float32(size+dice.NormFloat64())
		if seed%2 == 1 { // the prices are large, and not the gains
			for n, cell := range s.cells {
				s.gain[n], s.prices[cell] = s.gain[n]-size, s.prices[cell]-float32(size)
			}
		}
		exact, reached := new(big.Rat), 0.0
		for n, cell := range s.cells {
			edge := new(big.Rat).SetFloat64(s.gain[n])
			edge.Sub(edge, new(big.Rat).SetFloat64(float64(s.prices[cell])+float64(rate)))
			if reached += s.biomass[cell]; edge.Sign() > 0 {
				exact.Add(exact, edge.Mul(edge, new(big.Rat).SetFloat64(s.biomass[cell])))
			}
		}
		want, _ := exact.Float64()
		r := NewReach(s.cells, s.gain, s.tonnes)
		_, margin := r.Above(rate, s.prices, s.tonnes)
		allowance := r.Shortfall(rate, margin, reached)
		if float64(margin)+allowance < want || float64(margin)-4*allowance > want {
			t.Fatalf("seed %d: the margin is %g with a shortfall of %g, but truly %g", seed, margin, allowance, want)
		}
		if float64(margin) < want {
			needed++
		}
	}
	if needed == 0 {
		t.Error("rounding never lowered a margin")
	}
}

// trade makes a few primal-dual steps, and returns all that they computed.
func trade(seed uint64) []any {
	dice := rand.New(rand.NewPCG(seed, 2))
	s := drawSite(dice, -5)
	r, m := NewReach(s.cells, s.gain, s.tonnes), NewMarket(len(s.biomass))
	copy(m.Prices, s.prices)
	var p Purchases
	p.Choose(r, -4.5, m.Prices)
	var sums []float32
	for range 5 {
		taken, margin := r.Above(-5.5, m.Prices, s.tonnes)
		bought, edges, marginal := p.Respond(-5.5, dice.Float32(), dice.Float32()-0.5, m.Prices, s.tonnes)
		p.AddLoads(0.1*dice.Float32(), 2*dice.Float32(), m.Load)
		p.AddDamping(0.1, 0.2, 0.3, m.Damping)
		m.Reprice(r.Packs, dice.Float32(), 0.2, 0.7)
		sums = append(sums, taken, margin, bought, edges, marginal)
	}
	return []any{p, m, sums}
}

func TestEveryProcessorGetsTheSameNumbers(t *testing.T) {
	a, c, r, l, d, p := above, choose, respond, addLoads, addDamping, reprice
	if reflect.ValueOf(a).Pointer() == reflect.ValueOf(abovePortable).Pointer() {
		t.Skip("only the portable loops run here")
	}
	for seed := range uint64(500) {
		above, choose, respond, addLoads, addDamping, reprice = abovePortable, choosePortable, respondPortable, addLoadsPortable, addDampingPortable, repricePortable
		portable := trade(seed)
		above, choose, respond, addLoads, addDamping, reprice = a, c, r, l, d, p
		if fast := trade(seed); !reflect.DeepEqual(fast, portable) {
			t.Fatalf("seed %d: assembly gives %v, not %v", seed, fast, portable)
		}
	}
}

func TestRoundingUpNeverLowersANumber(t *testing.T) {
	dice := rand.New(rand.NewPCG(1, 3))
	for range 10_000 {
		v := dice.NormFloat64() * math.Pow(10, 70*dice.Float64()-52)
		if up := float64(RoundUp(v)); up < v || up > v+3e-7*math.Abs(v)+1e-44 {
			t.Fatalf("%g becomes %g", v, up)
		}
	}
}

func TestChooseKeepsThePacksWithACellAtTheRate(t *testing.T) {
	tonnes, prices := slices.Repeat([]float32{1}, 32), ByCell(32)
	prices[17] = 2
	var p Purchases
	p.Choose(NewReach([]int32{30, 3, 17, 9}, []float64{-1, -2, -1, -2.5}, tonnes), RoundUp(-2), prices)
	if !slices.Equal(p.Packs, []int32{0, 24}) || p.Gain[0][3] != RoundUp(-2) || p.Gain[1][6] != RoundUp(-1) || p.Gain[1][7] != Unreached {
		t.Errorf("it kept %v", p.Reach)
	}
}

func TestAListThatIsTooShortIsNotRead(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("a pack beyond the prices was read")
		}
	}()
	tonnes := slices.Repeat([]float32{1}, 16)
	NewReach([]int32{12}, []float64{1}, tonnes).Above(0, ByCell(8), tonnes)
}
