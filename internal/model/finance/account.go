package finance

// Category groups the items of an account.
type Category string

// The categories of items.
const (
	Investment Category = "investment"
	Revenue    Category = "revenue"
	Expense    Category = "expense"
	Tax        Category = "tax"
)

// Item is one line of an account.
type Item struct {
	Category Category
	Name     string
	// Amount is paid once for an investment, and yearly otherwise.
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

// Account is the money of one plant, or the sum of several.
type Account struct {
	Items                       []Item
	Investment, CashFlowPerYear float64
	ElectricityMWh, HeatSoldMWh float64
	TonnesPerYear               float64

	economics               *Economics
	fuelCost, tonneKM       float64
	expenses, otherRevenues float64
}

// Account draws up the plant's books for the fuel that it buys.
func (p Plant) Account(deliveries []Delivery) Account {
	e := p.economics
	a := Account{economics: e, Investment: p.Investment(), ElectricityMWh: electricityMWh(p.kind), HeatSoldMWh: p.HeatSoldMWh}

	var fuel fuelCosts
	surplusTonnes := -e.Demand(p.kind)
	for _, d := range deliveries {
		fuel.add(e.costsPerTonne(d.Fuel, d.Haul), d.TonnesPerYear())
		surplusTonnes += d.Share * e.ReferenceTonnes(d.Fuel)
		a.TonnesPerYear += d.TonnesPerYear()
		a.tonneKM += d.TonnesPerYear() * d.Haul.KM
	}
	surplusSales := e.finance.SurplusPerT * max(surplusTonnes, 0)
	a.fuelCost = fuel.total()
	a.expenses = a.fuelCost + p.upkeep()
	a.otherRevenues = p.heatRevenue() + surplusSales
	margin := p.electricityRevenue() + a.otherRevenues - a.expenses
	a.CashFlowPerYear = p.cashFlow(margin)

	a.enter(Investment, "plant", p.kind.Investment)
	a.enter(Investment, "storage", p.kind.StorageInvestment)
	a.enter(Investment, "power line", p.powerLine)
	a.enter(Investment, "access road", p.accessRoad)
	a.enter(Investment, "heat pipe", p.heatPipe)
	a.enter(Investment, "environmental compensation", p.environment)
	a.enter(Revenue, "electricity", p.electricityRevenue())
	a.enter(Revenue, "heat", p.heatRevenue())
	a.enter(Revenue, "surplus fuel", surplusSales)
	a.enter(Expense, "fuel purchase", fuel.purchase)
	a.enter(Expense, "collection", fuel.collection)
	a.enter(Expense, "haul", fuel.haul)
	a.enter(Expense, "fuel storage", fuel.storage)
	a.enter(Expense, "processing", fuel.processing)
	a.enter(Expense, "waste", fuel.waste)
	a.enter(Expense, "environmental compensation", fuel.environment)
	a.enter(Expense, "maintenance", p.kind.MaintenancePerYear)
	a.enter(Expense, "network maintenance", p.networkMaintenance())
	a.enter(Expense, "building tax", p.buildingTax())
	if e.netOfDepreciation() {
		a.enter(Expense, "depreciation", p.depreciation())
	}
	a.enter(Tax, "income tax", p.incomeTax(margin))
	return a
}

func (a *Account) enter(category Category, name string, amount float64) {
	factor := -a.economics.annuity
	switch category {
	case Investment:
		factor = -1
	case Revenue:
		factor = a.economics.annuity
	}
	a.Items = append(a.Items, Item{Category: category, Name: name, Amount: amount + 0, PresentValue: factor*amount + 0})
}

// Portfolio adds up the accounts of plants. The sum has no Items.
func (e *Economics) Portfolio(accounts []Account) Account {
	sum := Account{economics: e}
	for _, a := range accounts {
		sum.Investment += a.Investment
		sum.CashFlowPerYear += a.CashFlowPerYear
		sum.ElectricityMWh += a.ElectricityMWh
		sum.HeatSoldMWh += a.HeatSoldMWh
		sum.TonnesPerYear += a.TonnesPerYear
		sum.fuelCost += a.fuelCost
		sum.tonneKM += a.tonneKM
		sum.expenses += a.expenses
		sum.otherRevenues += a.otherRevenues
	}
	return sum
}
