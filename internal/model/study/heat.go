package study

// Network is a heat network: one consumer, or several that are joined.
type Network struct {
	// Name is unique, and is stored as the consumer of each plant that sells to the network.
	Name string
	// DemandMWh (H_m) is the heat that it buys each year. It is nil where there is no limit.
	DemandMWh *float64
}

// Pipe is the straight line from a site to a network within costs.max_heat_pipe_km.
type Pipe struct {
	// Network is an index into Study.Networks.
	Network int
	KM      float64
}
