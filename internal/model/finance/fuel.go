package finance

// Fuel is what one cell offers.
type Fuel struct {
	TonnesPerYear   float64
	HeatGJPerT      float64
	PurchasePerT    float64
	EnvironmentPerT float64
	RoadKM          float64
}

// Haul is the way from a cell to a site.
type Haul struct {
	KM float64
	// ChargedKM is KM weighted by the cost factors of the roads on the way.
	ChargedKM float64
}

// fuelCosts splits the cost of fuel by item, for one tonne or for a year.
type fuelCosts struct {
	purchase, collection, haul, storage, processing, waste, environment float64
}

func (c fuelCosts) total() float64 {
	return c.purchase + c.collection + c.haul + c.storage + c.processing + c.waste + c.environment
}

func (c *fuelCosts) add(perTonne fuelCosts, tonnes float64) {
	c.purchase += perTonne.purchase * tonnes
	c.collection += perTonne.collection * tonnes
	c.haul += perTonne.haul * tonnes
	c.storage += perTonne.storage * tonnes
	c.processing += perTonne.processing * tonnes
	c.waste += perTonne.waste * tonnes
	c.environment += perTonne.environment * tonnes
}

func (e *Economics) costsPerTonne(fuel Fuel, haul Haul) fuelCosts {
	return fuelCosts{
		purchase:    fuel.PurchasePerT,
		collection:  e.costs.CollectionPerT + e.costs.CollectionPerTKM*fuel.RoadKM,
		haul:        e.costs.HaulPerTKM * haul.ChargedKM,
		storage:     e.costs.StoragePerT,
		processing:  e.costs.ProcessingPerT,
		waste:       e.costs.WastePerT,
		environment: fuel.EnvironmentPerT,
	}
}

// CostPerTonne (K_ij) is the cost of one tonne delivered.
func (e *Economics) CostPerTonne(fuel Fuel, haul Haul) float64 {
	return e.costsPerTonne(fuel, haul).total()
}

// ReferenceTonnes (b_j) is a cell's yearly fuel in reference tonnes.
func (e *Economics) ReferenceTonnes(fuel Fuel) float64 {
	return fuel.TonnesPerYear * fuel.HeatGJPerT / e.referenceHeat
}

// Gain (g_ij) is the present value of one reference tonne a year, delivered.
// It credits the surplus price on every tonne; Plant.Cost takes that back for the tonnes burnt.
func (e *Economics) Gain(fuel Fuel, haul Haul) float64 {
	return e.afterTaxAnnuity() * (e.finance.SurplusPerT - e.CostPerTonne(fuel, haul)*e.referenceHeat/fuel.HeatGJPerT)
}
