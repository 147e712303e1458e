package optimize

import (
	"bufio"
	"encoding/json"
	"io"
	"math"
)

type instanceHeadJSON struct {
	Format       int           `json:"format"`
	MinPlants    int           `json:"min_plants"`
	MaxPlants    *int          `json:"max_plants,omitempty"`
	Budget       *float64      `json:"budget,omitempty"`
	RequireOneOf []string      `json:"require_one_of,omitempty"`
	Types        []typeJSON    `json:"types"`
	Networks     []networkJSON `json:"networks,omitempty"`
	Cells        cellsJSON     `json:"cells"`
}

type typeJSON struct {
	Name    string   `json:"name"`
	Demand  float64  `json:"demand"`
	Min     int      `json:"min"`
	Max     int      `json:"max"`
	HeatMWh *float64 `json:"heat_mwh,omitempty"`
}

type networkJSON struct {
	Name      string   `json:"name"`
	DemandMWh *float64 `json:"demand_mwh"`
	Gain      float64  `json:"gain"`
}

type pipeJSON struct {
	Network    int     `json:"network"`
	Cost       float64 `json:"cost"`
	Investment float64 `json:"investment"`
}

type cellsJSON struct {
	Biomass []float64 `json:"biomass"`
	Row     []int32   `json:"row,omitempty"`
	Col     []int32   `json:"col,omitempty"`
}

type siteJSON struct {
	Name       string     `json:"name"`
	Row        int32      `json:"row"`
	Col        int32      `json:"col"`
	Required   bool       `json:"required,omitempty"`
	Forbidden  bool       `json:"forbidden,omitempty"`
	Cost       []*float64 `json:"cost"`
	Investment []float64  `json:"investment,omitempty"`
	Pipes      []pipeJSON `json:"pipes,omitempty"`
	Cells      []int32    `json:"cells"`
	Gain       []float64  `json:"gain"`
}

type planJSON struct {
	Status  Status      `json:"status"`
	Model   Model       `json:"model"`
	Method  string      `json:"method"`
	NPV     *float64    `json:"npv"`
	Bound   *float64    `json:"bound"`
	Gap     *float64    `json:"gap"`
	Seconds float64     `json:"seconds"`
	Plants  []plantJSON `json:"plants"`
}

type plantJSON struct {
	Site   string    `json:"site"`
	Type   string    `json:"type"`
	NPV    float64   `json:"npv"`
	Cells  []int32   `json:"cells"`
	Shares []float64 `json:"shares"`
	Heat   *saleJSON `json:"heat,omitempty"`
}

type saleJSON struct {
	Network string  `json:"network"`
	SoldMWh float64 `json:"sold_mwh"`
	NPV     float64 `json:"npv"`
}

// WriteInstance writes the instance file, a site a line, so that ReadInstance gets every number back exactly.
// Where plants cannot compete for a network's demand, nor pipes for the budget, it writes format 1, in which each
// plant's best pipe and its heat are part of its cost and investment. Otherwise it writes format 2.
func WriteInstance(w io.Writer, in *Instance) error {
	p, format := in.problem, heatFormat
	if folded, same := foldHeat(p); same {
		p, format = folded, fuelFormat
	}
	text, err := json.Marshal(newHeadJSON(p, format))
	if err != nil {
		return err
	}
	// The head's object is left open, so that the sites, which are nearly all of the file, can be streamed into it.
	out := bufio.NewWriter(w)
	_, _ = out.Write(text[:len(text)-1]) // a bufio.Writer keeps its first error for Flush
	_, _ = out.WriteString(",\n\"sites\":[\n")
	encoder := json.NewEncoder(out)
	for i, site := range p.Sites {
		if i > 0 {
			_ = out.WriteByte(',')
		}
		if err := encoder.Encode(newSiteJSON(site)); err != nil {
			return err
		}
	}
	_, _ = out.WriteString("]}\n")
	return out.Flush()
}

func newHeadJSON(p Problem, format int) instanceHeadJSON {
	head := instanceHeadJSON{
		Format: format, MinPlants: p.MinPlants, Budget: p.Budget,
		Cells: cellsJSON{Biomass: orEmpty(p.Cells.Biomass), Row: p.Cells.Row, Col: p.Cells.Col},
	}
	if p.MaxPlants != nil {
		head.MaxPlants = new(min(*p.MaxPlants, math.MaxInt32))
	}
	for _, i := range p.RequireOneOf {
		head.RequireOneOf = append(head.RequireOneOf, p.Sites[i].Name)
	}
	for _, kind := range p.Types {
		head.Types = append(head.Types, typeJSON{Name: kind.Name, Demand: kind.Demand, Min: kind.Min, Max: min(kind.Max, math.MaxInt32)})
	}
	for k, mwh := range p.HeatMWh {
		head.Types[k].HeatMWh = &mwh
	}
	for _, network := range p.Networks {
		head.Networks = append(head.Networks, networkJSON{network.Name, finiteOrNull(network.DemandMWh), network.Gain})
	}
	return head
}

func newSiteJSON(site Site) siteJSON {
	costs := make([]*float64, len(site.Cost))
	for k, cost := range site.Cost {
		costs[k] = finiteOrNull(cost)
	}
	var pipes []pipeJSON
	for _, pipe := range site.Pipes {
		pipes = append(pipes, pipeJSON(pipe))
	}
	return siteJSON{
		Name: site.Name, Row: site.Row, Col: site.Col, Required: site.Required, Forbidden: site.Forbidden,
		Cost: costs, Investment: site.Investment, Pipes: pipes, Cells: orEmpty(site.Cells), Gain: orEmpty(site.Gain),
	}
}

// WritePlan writes a plan that has passed Check as one line of JSON. What the plan lacks, be it a bound
// or an NPV, is null.
func WritePlan(w io.Writer, in *Instance, plan Plan) error {
	out := planJSON{
		Status: plan.Status, Model: plan.Model, Method: plan.Method,
		Bound: finiteOrNull(plan.Bound), Seconds: plan.Seconds, Plants: []plantJSON{},
	}
	if plan.Found() {
		out.NPV, out.Gap = &plan.NPV, finiteOrNull(plan.Gap())
	}
	if plan.Status == Infeasible {
		out.Bound = nil
	}
	for _, plant := range plan.Plants {
		var sale *saleJSON
		if plant.Heat != nil {
			sale = &saleJSON{in.problem.Networks[plant.Heat.Network].Name, plant.Heat.SoldMWh, plant.Heat.NPV}
		}
		out.Plants = append(out.Plants, plantJSON{
			Site: in.problem.Sites[plant.Site].Name, Type: in.problem.Types[plant.Type].Name,
			NPV: plant.NPV, Cells: orEmpty(plant.Cells), Shares: orEmpty(plant.Shares), Heat: sale,
		})
	}
	return json.NewEncoder(w).Encode(out)
}

func finiteOrNull(v float64) *float64 {
	if math.IsInf(v, 0) {
		return nil
	}
	return &v
}

// orEmpty makes a nil slice come out as [] and not as null.
func orEmpty[T any](values []T) []T {
	if values == nil {
		return []T{}
	}
	return values
}
