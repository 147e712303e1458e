package synth

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/fuelshed/fuelshed/optimize"
)

// Region describes a synthetic landscape, with forest in patches and sites at random places.
type Region struct {
	SideKM int
	CellKM int // 0 means 1
	// Sites lie in a square of SitesSideKM in the middle of the region.
	Sites, SitesSideKM int
	RadiusKM           int
	// Types is how many of the 5, 12 and 22 MW types there are. More than three rise from 5 to 22 MW by equal ratios.
	Types int
	// Plants is how many plants must be built. With 0, as many may be built as pay.
	Plants int
	// Budget caps the investment, unless it is 0.
	Budget float64
	// SurplusSold makes delivered fuel earn more than it costs, so that gains are positive.
	SurplusSold bool
	// Towns is how many heat networks there are.
	Towns int
	Seed  uint64
}

// Clustered is the first published experiment: 20 sites that compete for the same fuel.
func Clustered(plants int, seed uint64) Region {
	return Region{SideKM: 160, Sites: 20, SitesSideKM: 75, RadiusKM: 35, Types: 2, Plants: plants, Seed: seed}
}

// Spread is the second published experiment: 60 sites all over the region.
func Spread(plants int, seed uint64) Region {
	return Region{SideKM: 200, Sites: 60, SitesSideKM: 200, RadiusKM: 35, Types: 2, Plants: plants, Seed: seed}
}

const (
	annuity         = 6.71 // 10 years at 8%
	tonnesPerMW     = 9200
	marginPerMWYear = 840_000 // revenue less all costs but fuel
	haulPerTKM      = 0.36
	surplusPerT     = 45
)

// Instance builds the region. The landscape depends on the seed and the size, but not on the number of plants.
func (r Region) Instance() *optimize.Instance {
	random := rand.New(rand.NewPCG(r.Seed, uint64(r.SideKM)))
	p := optimize.Problem{MinPlants: r.Plants, MaxPlants: new(cmp.Or(r.Plants, r.Sites))}
	if r.Budget > 0 {
		p.Budget = &r.Budget
	}
	megawatts := r.megawatts()
	for _, mw := range megawatts {
		p.Types = append(p.Types, optimize.PlantType{Name: fmt.Sprintf("%g MW", mw), Demand: mw * tonnesPerMW, Max: *p.MaxPlants})
	}

	clearing, growth, terrain := waves(random, 25), waves(random, 90), waves(random, 40)
	cellKM, cellAt := max(r.CellKM, 1), make(map[[2]int]int32)
	var roadsidePerT []float64
	for row := 0; row < r.SideKM; row += cellKM {
		for col := 0; col < r.SideKM; col += cellKM {
			if clearing(row, col) > 0.6 {
				continue
			}
			cellAt[[2]int{row, col}] = int32(len(roadsidePerT))
			roadsidePerT = append(roadsidePerT, 26+1.5*terrain(row, col))
			tonnesPerKM2 := math.Round(1300*math.Exp(0.4*growth(row, col)+0.3*random.NormFloat64())) / 10
			p.Cells.Biomass = append(p.Cells.Biomass, tonnesPerKM2*float64(cellKM*cellKM))
			p.Cells.Row, p.Cells.Col = append(p.Cells.Row, int32(row/cellKM)), append(p.Cells.Col, int32(col/cellKM))
		}
	}

	resale := 0.0
	if r.SurplusSold {
		resale = surplusPerT
	}
	margin := (r.SideKM - r.SitesSideKM) / 2
	for i := range r.Sites {
		row, col := margin+random.IntN(r.SitesSideKM), margin+random.IntN(r.SitesSideKM)
		site := optimize.Site{Name: fmt.Sprintf("site %d", i+1), Row: int32(row / cellKM), Col: int32(col / cellKM)}
		for down := -r.RadiusKM; down <= r.RadiusKM; down++ {
			for right := -r.RadiusKM; right <= r.RadiusKM; right++ {
				km := math.Hypot(float64(down), float64(right))
				if j, hasFuel := cellAt[[2]int{row + down, col + right}]; hasFuel && km <= float64(r.RadiusKM) {
					site.Cells = append(site.Cells, j)
					site.Gain = append(site.Gain, math.Round(1000*annuity*(resale-roadsidePerT[j]-haulPerTKM*km))/1000)
				}
			}
		}
		networks := 1.5e6 * random.Float64()
		for _, mw := range megawatts {
			investment := math.Round(3.3e6*math.Pow(mw, 0.9) + networks)
			site.Investment = append(site.Investment, investment)
			site.Cost = append(site.Cost, math.Round(investment-annuity*mw*(marginPerMWYear-resale*tonnesPerMW)))
		}
		p.Sites = append(p.Sites, site)
	}
	if r.Towns > 0 {
		r.addTowns(&p, megawatts)
	}
	return mustValidate(p)
}

func (r Region) megawatts() (sizes []float64) {
	if usual := []float64{5, 12, 22}; r.Types <= len(usual) {
		return usual[:r.Types]
	}
	for k := range r.Types {
		sizes = append(sizes, math.Round(50*math.Pow(22.0/5, float64(k)/float64(r.Types-1)))/10)
	}
	return sizes
}

// waves returns a smooth random surface with mean 0 and variance 1: a sum of plane waves of about one length.
func waves(random *rand.Rand, lengthKM float64) func(row, col int) float64 {
	const count = 12
	var perRow, perCol, phase [count]float64
	for n := range count {
		sin, cos := math.Sincos(2 * math.Pi * random.Float64())
		frequency := 2 * math.Pi / lengthKM * (0.5 + random.Float64())
		perRow[n], perCol[n], phase[n] = frequency*sin, frequency*cos, 2*math.Pi*random.Float64()
	}
	return func(row, col int) float64 {
		sum := 0.0
		for n := range count {
			sum += math.Cos(perRow[n]*float64(row) + perCol[n]*float64(col) + phase[n])
		}
		return sum * math.Sqrt(2.0/count)
	}
}
