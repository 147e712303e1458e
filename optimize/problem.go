// Package optimize states the siting problem, its plans and their checker.
// Each method of solving it is a subpackage.
package optimize

// Problem is the raw data of a siting problem. NewInstance validates and freezes it.
type Problem struct {
	Types []PlantType
	Cells Cells
	Sites []Site

	// MinPlants and MaxPlants limit the total over all types. A nil MaxPlants sets no limit.
	MinPlants int
	MaxPlants *int

	// Budget caps the investment in the plants built and their pipes. Nil sets no cap.
	Budget *float64
	// RequireOneOf lists sites of which at least one gets a plant. Empty sets no rule.
	RequireOneOf []int

	// Networks buy heat from the plants that lay a pipe to them. Optional.
	Networks []Network
	// HeatMWh holds Q_k by type: the most heat that a plant can sell each year. It is needed only with networks.
	HeatMWh []float64
}

// PlantType is a size of plant and how many of it may be built.
type PlantType struct {
	Name     string
	Demand   float64 // E_k, fuel burnt each year; 0 is legal
	Min, Max int
}

// Cells holds one entry for each grid cell with fuel.
type Cells struct {
	Biomass  []float64 // b_j, fuel offered each year
	Row, Col []int32   // place on the grid; optional, needed only for square supply areas
}

// Site is a place where one plant may be built.
type Site struct {
	Name     string
	Row, Col int32

	Cost       []float64 // c_ik by type; +Inf where the type is not allowed
	Investment []float64 // I_ik by type; optional, needed only with a budget

	Cells []int32   // J_i, as indexes into Problem.Cells, each once
	Gain  []float64 // g_ij, in the order of Cells

	Required  bool // some plant must stand here
	Forbidden bool // no plant may stand here

	Pipes []Pipe // each to another network; a plant lays one of them or none
}
