package optimize

import (
	"fmt"
	"math"
)

func (r *instanceReader) formatNumber() {
	switch r.format = r.scan.Int32(); {
	case r.format != fuelFormat && r.format != heatFormat:
		r.scan.Fail(fmt.Sprintf("is %d, but this version of Fuelshed reads formats %d and %d", r.format, fuelFormat, heatFormat))
	case r.format == heatFormat && (r.skippedHeat || len(r.problem.Types) > 0):
		r.scan.Fail(`must come before "types", "networks" and "sites"`)
	}
}

// ifHeat reads a key of heat networks, or skips it in a format that has none.
func (r *instanceReader) ifHeat(read func()) func() {
	return func() {
		if r.format == heatFormat {
			read()
			return
		}
		r.skippedHeat = true
		r.scan.Skip()
	}
}

func (r *instanceReader) network() {
	network := Network{DemandMWh: math.Inf(1)}
	r.object(members{
		"name":       func() { network.Name = r.scan.Text() },
		"demand_mwh": func() { network.DemandMWh = r.scan.Float() },
		"gain":       func() { network.Gain = r.scan.Float() },
	}, "name", "gain")
	r.problem.Networks = append(r.problem.Networks, network)
}

func (r *instanceReader) pipe() (pipe Pipe) {
	r.object(members{
		"network":    func() { pipe.Network = int(r.scan.Int32()) },
		"cost":       func() { pipe.Cost = r.scan.Float() },
		"investment": func() { pipe.Investment = r.scan.Float() },
	}, "network", "cost", "investment")
	return pipe
}
