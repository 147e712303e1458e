package finance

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

	economics                             *Economics
	fuelCost, tonneKM                     float64
	expenses, powerRevenue, otherRevenues float64
}

// Account calculates the plant's items for the fuel that it buys.
func (p Plant) Account(deliveries []Delivery) Account {
	e := p.economics
	a := Account{economics: e, Investment: p.Investment(), ElectricityMWh: electricityMWh(p.kind), HeatSoldMWh: p.HeatSoldMWh}
	surplusTonnes := -e.Demand(p.kind)
	for _, d := range deliveries {
		surplusTonnes += d.Share * e.ReferenceTonnes(d.Fuel)
		a.TonnesPerYear += d.TonnesPerYear()
		a.tonneKM += d.TonnesPerYear() * d.Haul.KM
	}
	p.surplusTonnes = max(surplusTonnes, 0)

	totals := map[Category]float64{}
	for _, item := range e.items {
		var amount float64
		if item.perTonne != nil {
			amount = e.yearlyAmount(item, deliveries)
			a.fuelCost += amount
		} else {
			amount = p.amount(item)
		}
		totals[item.category] += amount
		a.add(item, amount)
	}
	a.expenses, a.powerRevenue = totals[Expense], p.amountOf(powerSales)
	a.otherRevenues = totals[Revenue] - a.powerRevenue
	a.addDepreciationAndTax(totals[Revenue] - totals[Expense])
	return a
}

func (e *Economics) yearlyAmount(item *valuedItem, deliveries []Delivery) (amount float64) {
	for _, d := range deliveries {
		amount += e.amountPerTonne(item, d.Fuel, d.Haul) * d.TonnesPerYear()
	}
	return amount
}

// addDepreciationAndTax also sets the cash flow.
func (a *Account) addDepreciationAndTax(ebitda float64) {
	e := a.economics
	a.CashFlowPerYear = e.cashFlow(ebitda, a.Investment)
	if e.netOfDepreciation() {
		a.add(e.value(itemRule{category: Expense, name: "depreciation"}), e.depreciation(a.Investment))
	}
	a.add(e.value(itemRule{category: Tax, name: "income tax"}), e.incomeTax(ebitda, a.Investment))
}

func (a *Account) add(item *valuedItem, amount float64) {
	// Adding 0 turns a negative zero into a plain one.
	a.Items = append(a.Items, Item{Category: item.category, Name: item.name, Amount: amount + 0, PresentValue: item.presentValue*amount + 0})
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
		sum.powerRevenue += a.powerRevenue
		sum.otherRevenues += a.otherRevenues
	}
	return sum
}
