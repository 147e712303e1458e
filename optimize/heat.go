package optimize

import (
	"fmt"
	"math"
	"slices"
)

// Network is a buyer of heat. All the plants with a pipe to it share its demand.
type Network struct {
	Name      string
	DemandMWh float64 // H_m, heat bought each year; +Inf sets no limit
	Gain      float64 // r, present value of one MWh sold each year; nothing is sold where it is negative
}

// SoldMWh is how much of the heat offered each year is sold.
func (n Network) SoldMWh(offeredMWh float64) float64 {
	if n.Gain < 0 {
		return 0
	}
	return min(offeredMWh, n.DemandMWh)
}

// Revenue is the present value of offering so much heat each year.
func (n Network) Revenue(offeredMWh float64) float64 { return n.Gain * n.SoldMWh(offeredMWh) }

// Pipe is a heat pipe that a plant of any type at a site may lay.
type Pipe struct {
	Network    int     // index into Problem.Networks
	Cost       float64 // present cost, on top of Site.Cost
	Investment float64 // on top of Site.Investment; a budget counts it
}

// PipeTo returns the site's pipe to a network, if it has one.
func (s Site) PipeTo(network int) (pipe Pipe, found bool) {
	if n := slices.IndexFunc(s.Pipes, func(p Pipe) bool { return p.Network == network }); n >= 0 {
		return s.Pipes[n], true
	}
	return Pipe{}, false
}

// Pipes maps a site to the network to which its plant has a pipe, both by index. A plant that is not listed has none.
type Pipes map[int]int

// HeatSale is a plant's pipe and what it sells through it.
type HeatSale struct {
	Pipe
	SoldMWh float64 // each year
	NPV     float64 // of that heat, less the pipe's cost
}

// Pipes returns the pipes of the plan's plants. It is never nil.
func (p Plan) Pipes() Pipes {
	pipes := Pipes{}
	for _, plant := range p.Plants {
		if plant.Heat != nil {
			pipes[plant.Site] = plant.Heat.Network
		}
	}
	return pipes
}

// SellHeat returns the sale of each of the plants through the given pipes, or nil for one that has none.
// Plants that offer a network more than its demand share it in proportion to their heat.
// The plants must be of the problem's sites and types. A pipe that a site cannot lay is an [InputError].
func (p Problem) SellHeat(plants []Choice, pipes Pipes) ([]*HeatSale, error) {
	sales, offered := make([]*HeatSale, len(plants)), map[int]float64{}
	for n, plant := range plants {
		network, piped := pipes[plant.Site]
		if !piped {
			continue
		}
		pipe, found := p.Sites[plant.Site].PipeTo(network)
		if !found {
			return nil, &InputError{Cause: fmt.Sprintf("site %q has no pipe to network %d", p.Sites[plant.Site].Name, network)}
		}
		sales[n] = &HeatSale{Pipe: pipe}
		offered[network] += p.HeatMWh[plant.Type]
	}
	for n, sale := range sales {
		if sale == nil {
			continue
		}
		network, total := p.Networks[sale.Network], offered[sale.Network]
		if sale.SoldMWh = p.HeatMWh[plants[n].Type]; network.SoldMWh(total) < total {
			sale.SoldMWh = network.SoldMWh(total) * (sale.SoldMWh / total)
		}
		sale.NPV = network.Gain*sale.SoldMWh - sale.Cost
	}
	return sales, nil
}

func validateNetworks(p Problem) error {
	if len(p.HeatMWh) != len(p.Types) && len(p.HeatMWh)+len(p.Networks) > 0 {
		return wrongLength("HeatMWh", len(p.HeatMWh), len(p.Types), "type")
	}
	for k, heat := range p.HeatMWh {
		if !isAmount(heat) {
			return notAnAmount(fmt.Sprintf("types[%d].heat_mwh", k), heat)
		}
	}
	names := newNames("network")
	for m := range p.Networks {
		network, place := &p.Networks[m], fmt.Sprintf("networks[%d]", m)
		if err := names.add(&network.Name); err != nil {
			return err
		}
		if !isAmount(network.DemandMWh) && !math.IsInf(network.DemandMWh, 1) {
			return notAnAmount(place+".demand_mwh", network.DemandMWh)
		}
		if !isNumber(network.Gain) {
			return notANumber(place+".gain", network.Gain)
		}
	}
	return nil
}

func validatePipes(p Problem) error {
	lastListedBy := make([]int, len(p.Networks)) // a site's index, plus one
	for i, site := range p.Sites {
		for n, pipe := range site.Pipes {
			place := func(key string) string { return fmt.Sprintf("sites[%d].pipes[%d].%s", i, n, key) }
			switch m := pipe.Network; {
			case m < 0 || m >= len(p.Networks):
				return invalid(place("network"), fmt.Sprintf("is %d, but there are %d networks", m, len(p.Networks)), "give an index into networks, counted from 0")
			case lastListedBy[m] == i+1:
				return invalid(place("network"), fmt.Sprintf("repeats network %d", m), "list each network once")
			case !isNumber(pipe.Cost):
				return notANumber(place("cost"), pipe.Cost)
			case !isAmount(pipe.Investment):
				return notAnAmount(place("investment"), pipe.Investment)
			}
			lastListedBy[pipe.Network] = i + 1
		}
	}
	return nil
}
