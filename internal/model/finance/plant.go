package finance

import "github.com/fuelshed/fuelshed/internal/model/scenario"

// Place is what a site adds to the cost of a plant. A nil field is one that no layer states.
type Place struct {
	RoadKM, GridKM     float64
	BuildingTaxRate    *float64
	EnvironmentPerSite *float64
}

// Plant is one type of plant at one place, before it buys any fuel.
type Plant struct {
	economics                     *Economics
	kind                          scenario.PlantType
	gridKM, roadKM, pipeKM        float64
	compensation, buildingTaxRate float64
	electricityMWh, heatSoldMWh   float64
	// surplusTonnes is the reference tonnes a year that it buys and does not burn.
	surplusTonnes float64
}

// Plant prices a type at a place, with no heat pipe.
func (e *Economics) Plant(kind scenario.PlantType, place Place) Plant {
	return Plant{
		economics:       e,
		kind:            kind,
		electricityMWh:  electricityMWh(kind),
		gridKM:          place.GridKM,
		roadKM:          place.RoadKM,
		compensation:    stated(place.EnvironmentPerSite, e.costs.EnvironmentPerSite),
		buildingTaxRate: stated(place.BuildingTaxRate, e.finance.BuildingTaxRate),
	}
}

// WithHeat is the plant with a pipe, and with its yearly sales through it.
func (p Plant) WithHeat(pipeKM, soldMWh float64) Plant {
	p.pipeKM, p.heatSoldMWh = pipeKM, soldMWh
	return p
}

// Running is the plant at a share of its output, as when it lacks fuel.
func (p Plant) Running(share float64) Plant {
	p.electricityMWh *= share
	p.heatSoldMWh *= share
	return p
}

func stated(value *float64, fallback float64) float64 {
	if value == nil {
		return fallback
	}
	return *value
}

// Investment (I_ik) is what the plant costs to build, in the money of year 0 and before any grant.
func (p Plant) Investment() float64 {
	sum := p.amountOf(buildings) + p.amountOf(networks)
	for _, item := range p.economics.plantItems {
		if item.category == Investment && item.group == ungrouped {
			sum += p.amount(item)
		}
	}
	return sum
}

// shareOfInvestment skips the sum for a share of 0, since every site and type is priced.
func (p Plant) shareOfInvestment(share float64) float64 {
	if share == 0 {
		return 0
	}
	return share * p.Investment()
}

// Cost (c_ik) is the plant's present cost without fuel. It is negative where revenue is larger.
func (p Plant) Cost() float64 {
	e, investment := p.economics, p.Investment()
	// Economics.Gain credits every tonne as surplus, so the tonnes burnt are charged here.
	margin := p.levelisedTotal(Revenue) - p.levelisedTotal(Expense) - e.surplusPerT*e.Demand(p.kind)
	return e.paidToday*(investment+p.amountOf(grants)) - e.annuity*(e.levelisedCashFlow(margin, investment)-p.levelisedTotal(Tax))
}

// IdleGain replaces Economics.Gain for a reference tonne that the plant needs and cannot get.
// What follows its output falls in proportion; its fixed costs do not.
func (p Plant) IdleGain() float64 {
	e := p.economics
	return e.afterTaxAnnuity()*e.surplusPerT - (p.Running(0).Cost()-p.Cost())/e.Demand(p.kind)
}

func (p Plant) amount(item *valuedItem) float64 { return item.scale * item.perPlant(p) }

func (p Plant) amountOf(g group) (sum float64) {
	for _, item := range p.economics.plantItems {
		if item.group == g {
			sum += p.amount(item)
		}
	}
	return sum
}

func (p Plant) levelisedOf(g group) float64 { return p.economics.levelisingOf(g) * p.amountOf(g) }

func (p Plant) levelisedTotal(category Category) (sum float64) {
	for _, item := range p.economics.plantItems {
		if item.category == category {
			sum += item.levelising * p.amount(item)
		}
	}
	return sum
}
