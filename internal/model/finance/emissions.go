package finance

const kgPerT = 1000

func (e *Economics) supplyChainKgPerT(fuel *Fuel, haul Haul) float64 {
	return stated(fuel.HarvestKgPerT, e.emissions.HarvestKgPerT) + e.emissions.ProcessingKgPerT + e.emissions.HaulKgPerTKM*haul.KM
}

func (p Plant) displacedKg() float64 {
	fossil := &p.economics.emissions
	return fossil.ElectricityKgPerMWh*p.electricityMWh + fossil.HeatKgPerMWh*p.heatSoldMWh
}

// Emissions are those of a year at full output, in tonnes of CO2e. Carbon in the wood itself is not counted.
type Emissions struct {
	SupplyChainT float64
	// DisplacedT is what the same electricity and heat would emit from fossil fuel.
	DisplacedT float64
	fuelGJ     float64
}

// Stated reports whether the scenario gave any emissions to count.
func (m Emissions) Stated() bool { return m.SupplyChainT+m.DisplacedT > 0 }

// GPerMJFuel is the supply chain's emissions for the heat value of the fuel delivered. A kg per GJ is a g per MJ.
func (m Emissions) GPerMJFuel() *float64 { return ratio(m.SupplyChainT*kgPerT, m.fuelGJ) }

// SavingT is the net saving, which finance.carbon_per_t prices.
func (m Emissions) SavingT() float64 { return m.DisplacedT - m.SupplyChainT }

// Saving is the net saving as a share of what is displaced.
func (m Emissions) Saving() *float64 { return ratio(m.SavingT(), m.DisplacedT) }

func (m *Emissions) add(other Emissions) {
	m.SupplyChainT += other.SupplyChainT
	m.DisplacedT += other.DisplacedT
	m.fuelGJ += other.fuelGJ
}
