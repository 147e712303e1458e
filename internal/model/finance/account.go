package finance

// Item is one line of an account.
type Item struct {
	Category Category
	Name     string
	// Amount is in the money of year 0: once, or for a year at full output, as the item's Timing says.
	// That of depreciation and of income tax is levelised.
	Amount float64
	// PresentValue is signed: an account's items add up to its NPV.
	PresentValue float64
}

// Delivery is a share of a cell's fuel, hauled to a plant.
type Delivery struct {
	Fuel  Fuel
	Haul  Haul
	Share float64
}

// TonnesPerYear is the weight delivered.
func (d Delivery) TonnesPerYear() float64 { return d.Share * d.Fuel.TonnesPerYear }

// Account is the money of one plant, or the sum of several. Its quantities are those of a year at full output.
type Account struct {
	Items []Item
	// Years run from 0 to the last of operation.
	Years []Year
	// Investment is in the money of year 0, before any grant.
	Investment                  float64
	ElectricityMWh, HeatSoldMWh float64
	TonnesPerYear               float64
	Emissions                   Emissions

	economics                       *Economics
	tonneKM, powerRevenue, fuelCost float64
	levelisedFuelCost               float64
}

// Account calculates the plant's items and years for the fuel that it buys.
func (p Plant) Account(deliveries []Delivery) Account {
	e := p.economics
	a := Account{
		economics: e, Years: make([]Year, e.last+1), Investment: p.Investment(),
		ElectricityMWh: p.electricityMWh, HeatSoldMWh: p.heatSoldMWh, powerRevenue: p.amountOf(powerSales),
		Emissions: Emissions{DisplacedT: p.displacedKg() / kgPerT},
	}
	for _, d := range deliveries {
		tonnes := d.TonnesPerYear()
		a.TonnesPerYear += tonnes
		a.tonneKM += tonnes * d.Haul.KM
		a.Emissions.add(Emissions{SupplyChainT: tonnes * e.supplyChainKgPerT(&d.Fuel, d.Haul) / kgPerT, fuelGJ: tonnes * d.Fuel.HeatGJPerT})
	}
	p.surplusTonnes = max(a.Emissions.fuelGJ/e.referenceHeat-e.Demand(p.kind), 0)
	for _, item := range e.items {
		a.book(item, p.itemAmount(item, deliveries))
	}
	a.addDepreciationAndTax()
	a.borrow()
	return a
}

func (p Plant) itemAmount(item *valuedItem, deliveries []Delivery) (amount float64) {
	if item.perPlant != nil {
		amount = p.amount(item)
	}
	if item.perTonne != nil {
		for _, d := range deliveries {
			amount += p.economics.amountPerTonne(item, &d.Fuel, d.Haul) * d.TonnesPerYear()
		}
	}
	return amount
}

// book lists an item, and enters it in each year.
func (a *Account) book(item *valuedItem, amount float64) {
	if item.optional && amount == 0 {
		return
	}
	a.list(item.category, item.name, amount, amount*a.economics.presentValue(item.byYear))
	for year, factor := range item.byYear {
		*a.Years[year].columnOf(item) += amount * factor
	}
	if item.isFuelCost() {
		a.fuelCost += amount
		a.levelisedFuelCost += item.levelising * amount
	}
}

func (a *Account) list(category Category, name string, amount, presentValue float64) {
	if category != Revenue {
		presentValue = -presentValue
	}
	// Adding 0 turns a negative zero into a plain one.
	a.Items = append(a.Items, Item{Category: category, Name: name, Amount: amount + 0, PresentValue: presentValue + 0})
}

func (a *Account) addDepreciationAndTax() {
	e := a.economics
	for t := range a.Years {
		year := &a.Years[t]
		year.Depreciation = e.equalPart(a.Investment) * e.depreciation.byYear[t]
		year.IncomeTax = e.taxRate*year.taxableIncome() + 0
		if e.netOfDepreciation() {
			year.chargedDepreciation = year.Depreciation
		}
	}
	list := func(category Category, name string, flows []float64) {
		a.list(category, name, e.levelised(flows), e.presentValue(flows))
	}
	if e.netOfDepreciation() {
		list(Expense, DepreciationItem, a.flows(func(y Year) float64 { return y.Depreciation }))
	}
	list(Tax, IncomeTaxItem, a.flows(func(y Year) float64 { return y.IncomeTax }))
}

func (a Account) flows(of func(Year) float64) []float64 {
	flows := make([]float64, len(a.Years))
	for t, year := range a.Years {
		flows[t] = of(year)
	}
	return flows
}

// Portfolio adds up the accounts of plants, each with its own loan. The sum has no Items.
func (e *Economics) Portfolio(accounts []Account) Account {
	sum := Account{economics: e, Years: make([]Year, e.last+1)}
	for _, a := range accounts {
		sum.Investment += a.Investment
		sum.ElectricityMWh += a.ElectricityMWh
		sum.HeatSoldMWh += a.HeatSoldMWh
		sum.TonnesPerYear += a.TonnesPerYear
		sum.Emissions.add(a.Emissions)
		sum.tonneKM += a.tonneKM
		sum.powerRevenue += a.powerRevenue
		sum.fuelCost += a.fuelCost
		sum.levelisedFuelCost += a.levelisedFuelCost
		for t, year := range a.Years {
			sum.Years[t].add(year)
		}
	}
	return sum
}
