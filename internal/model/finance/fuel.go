package finance

// Fuel is what one cell offers.
type Fuel struct {
	TonnesPerYear   float64
	HeatGJPerT      float64
	PurchasePerT    float64
	EnvironmentPerT float64
	RoadKM          float64
	// CollectionPerT replaces the two collection costs, and HarvestKgPerT replaces emissions.harvest_kg_per_t.
	// They are means over the cell's harvest systems, and nil where those do not state them.
	CollectionPerT, HarvestKgPerT *float64
}

// Haul is the route from a cell to a site.
type Haul struct {
	KM float64
	// ChargedKM is KM weighted by the cost factors of the roads on the route.
	ChargedKM float64
}

func (e *Economics) amountPerTonne(item *valuedItem, fuel *Fuel, haul Haul) float64 {
	return item.scale * item.perTonne(e, fuel, haul)
}

// CostPerTonne (K_ij) is the cost of one tonne delivered, in the money of year 0.
func (e *Economics) CostPerTonne(fuel Fuel, haul Haul) (cost float64) {
	for _, item := range e.tonneItems {
		if item.isFuelCost() {
			cost += e.amountPerTonne(item, &fuel, haul)
		}
	}
	return cost
}

// ReferenceTonnes (b_j) is a cell's yearly fuel in reference tonnes.
func (e *Economics) ReferenceTonnes(fuel Fuel) float64 {
	return fuel.TonnesPerYear * fuel.HeatGJPerT / e.referenceHeat
}

// Gain (g_ij) is the present value of one reference tonne a year, delivered.
// It credits the surplus price on every tonne; Plant.Cost takes that back for the tonnes burnt.
// It runs for every pair of a site and a cell, in every risk draw, so it copies no Fuel.
func (e *Economics) Gain(fuel *Fuel, haul Haul) float64 {
	var costPerT float64
	for _, item := range e.tonneItems {
		costPerT += item.levelisedCost * e.amountPerTonne(item, fuel, haul)
	}
	return e.afterTaxAnnuity() * (e.surplusPerT - costPerT*e.referenceHeat/fuel.HeatGJPerT)
}
