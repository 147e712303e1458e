package finance

// Year is the flows at the end of one year, in the money of that year.
type Year struct {
	// Paid is the investment before the Grant. Grant and Credits are negative, as their items are.
	Paid, Grant           float64
	Sales, OperatingCosts float64
	Salvage               float64
	Depreciation          float64
	IncomeTax, Credits    float64
	// chargedDepreciation is Depreciation where cash flows are net of it, and otherwise 0.
	chargedDepreciation float64

	// The rest comes with a loan. Interest is that of a year of operation; DebtBalance and Reserves are as the year ends.
	Drawn, DebtService, Interest float64
	DebtBalance, Reserves        float64
	Fee                          float64
	// financing is what the loan, the reserves and their tax add to the owner's cash flow.
	financing float64
}

// columnOf is the field that an item's amounts add to.
func (y *Year) columnOf(item *valuedItem) *float64 {
	switch {
	case item.group == grants:
		return &y.Grant
	case item.category == Investment:
		return &y.Paid
	case item.when.Timing == InLastYear:
		return &y.Salvage
	case item.category == Revenue:
		return &y.Sales
	case item.category == Expense:
		return &y.OperatingCosts
	}
	return &y.Credits
}

func (y *Year) add(other Year) {
	y.Paid += other.Paid
	y.Grant += other.Grant
	y.Sales += other.Sales
	y.OperatingCosts += other.OperatingCosts
	y.Salvage += other.Salvage
	y.Depreciation += other.Depreciation
	y.IncomeTax += other.IncomeTax
	y.Credits += other.Credits
	y.chargedDepreciation += other.chargedDepreciation
	y.Drawn += other.Drawn
	y.DebtService += other.DebtService
	y.Interest += other.Interest
	y.DebtBalance += other.DebtBalance
	y.Reserves += other.Reserves
	y.Fee += other.Fee
	y.financing += other.financing
}

// Investment is what the grant leaves to be paid.
func (y Year) Investment() float64 { return y.Paid + y.Grant }

// Revenue includes the salvage.
func (y Year) Revenue() float64 { return y.Sales + y.Salvage }

// Expenses include depreciation only where cash flows are net of it.
func (y Year) Expenses() float64 { return y.OperatingCosts + y.chargedDepreciation }

// Tax is the income tax less the credits.
func (y Year) Tax() float64 { return y.IncomeTax + y.Credits }

// CashFlow is that of the project, with no debt.
func (y Year) CashFlow() float64 { return y.Revenue() - y.Expenses() - y.Tax() - y.Investment() }

// EquityCashFlow is that of the owner, after the lender.
func (y Year) EquityCashFlow() float64 { return y.CashFlow() + y.financing }

// EBITDA is the earnings before interest, tax and depreciation. Salvage and credits are no part of it.
func (y Year) EBITDA() float64 { return y.Sales - y.OperatingCosts }

// DSCR is the debt service cover ratio. It is nil in a year with no debt service.
func (y Year) DSCR() *float64 { return ratio(y.EBITDA(), y.DebtService) }

func (y Year) taxableIncome() float64 { return y.EBITDA() + y.Salvage - y.Depreciation }
