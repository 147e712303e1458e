package finance

import "github.com/fuelshed/fuelshed/internal/model/scenario"

// Category groups the items of an account.
type Category string

// The categories of items.
const (
	Investment Category = "investment"
	Revenue    Category = "revenue"
	Expense    Category = "expense"
	Tax        Category = "tax"
)

// RiskFactor is a key of [risk] that multiplies items.
type RiskFactor string

// The risk factors on money.
const (
	ElectricityPrice RiskFactor = "electricity_price"
	HeatPrice        RiskFactor = "heat_price"
	FuelPrice        RiskFactor = "fuel_price"
	HaulCost         RiskFactor = "haul_cost"
	InvestmentCost   RiskFactor = "investment"
)

// group marks the items that another rule refers to.
type group int

const (
	ungrouped group = iota
	buildings       // pay the building tax
	networks        // need network maintenance
	powerSales
	heatSales
	surplusSales
)

// itemRule says how one item of an account is calculated. It has either perPlant or perTonne.
type itemRule struct {
	category Category
	// name is stored with each run, and users' queries read it.
	name  string
	group group
	risk  RiskFactor
	// perPlant is paid once for an investment, and yearly otherwise.
	perPlant func(Plant) float64
	// perTonne is an expense on each tonne delivered.
	perTonne func(*scenario.Costs, Fuel, Haul) float64
}

// itemRules is the table of items, in the order of an account. The optimizer's coefficients, the stored
// accounts, the risk study and the reports all follow from it. Depreciation and income tax are derived from these.
var itemRules = []itemRule{
	{category: Investment, name: "plant", group: buildings, risk: InvestmentCost,
		perPlant: func(p Plant) float64 { return p.kind.Investment }},
	{category: Investment, name: "storage", group: buildings, risk: InvestmentCost,
		perPlant: func(p Plant) float64 { return p.kind.StorageInvestment }},
	{category: Investment, name: "power line", group: networks, risk: InvestmentCost,
		perPlant: func(p Plant) float64 { return p.economics.costs.PowerLinePerKM * p.gridKM }},
	{category: Investment, name: "access road", group: networks, risk: InvestmentCost,
		perPlant: func(p Plant) float64 { return p.economics.costs.AccessRoadPerKM * p.roadKM }},
	{category: Investment, name: "heat pipe", group: networks, risk: InvestmentCost,
		perPlant: func(p Plant) float64 { return p.economics.costs.HeatPipePerKM * p.pipeKM }},
	{category: Investment, name: "environmental compensation",
		perPlant: func(p Plant) float64 { return p.compensation }},

	{category: Revenue, name: "electricity", group: powerSales, risk: ElectricityPrice,
		perPlant: func(p Plant) float64 { return p.economics.finance.ElectricityPerMWh * electricityMWh(p.kind) }},
	{category: Revenue, name: "heat", group: heatSales, risk: HeatPrice,
		perPlant: func(p Plant) float64 { return p.economics.finance.HeatPerMWh * p.HeatSoldMWh }},
	{category: Revenue, name: "surplus fuel", group: surplusSales,
		perPlant: func(p Plant) float64 { return p.economics.finance.SurplusPerT * p.surplusTonnes }},

	{category: Expense, name: "fuel purchase", risk: FuelPrice,
		perTonne: func(_ *scenario.Costs, f Fuel, _ Haul) float64 { return f.PurchasePerT }},
	{category: Expense, name: "collection",
		perTonne: func(c *scenario.Costs, f Fuel, _ Haul) float64 {
			return stated(f.CollectionPerT, c.CollectionPerT+c.CollectionPerTKM*f.RoadKM)
		}},
	{category: Expense, name: "haul", risk: HaulCost,
		perTonne: func(c *scenario.Costs, _ Fuel, h Haul) float64 { return c.HaulPerTKM * h.ChargedKM }},
	{category: Expense, name: "fuel storage",
		perTonne: func(c *scenario.Costs, _ Fuel, _ Haul) float64 { return c.StoragePerT }},
	{category: Expense, name: "processing",
		perTonne: func(c *scenario.Costs, _ Fuel, _ Haul) float64 { return c.ProcessingPerT }},
	{category: Expense, name: "waste",
		perTonne: func(c *scenario.Costs, _ Fuel, _ Haul) float64 { return c.WastePerT }},
	{category: Expense, name: "environmental compensation",
		perTonne: func(_ *scenario.Costs, f Fuel, _ Haul) float64 { return f.EnvironmentPerT }},

	{category: Expense, name: "maintenance",
		perPlant: func(p Plant) float64 { return p.kind.MaintenancePerYear }},
	{category: Expense, name: "network maintenance",
		perPlant: func(p Plant) float64 { return p.economics.costs.NetworkMaintenanceRate * p.amountOf(networks) }},
	{category: Expense, name: "building tax",
		perPlant: func(p Plant) float64 { return p.buildingTaxRate * p.amountOf(buildings) }},
}

// FuelItems names the expenses that make up the cost of a delivered tonne.
func FuelItems() []string {
	var names []string
	for _, rule := range itemRules {
		if rule.perTonne != nil {
			names = append(names, rule.name)
		}
	}
	return names
}
