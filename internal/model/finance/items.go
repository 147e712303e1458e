package finance

import "github.com/fuelshed/fuelshed/internal/model/scenario"

// Category groups the items of an account.
type Category string

// The categories of items. A grant is a negative investment, and a credit a negative tax.
const (
	Investment Category = "investment"
	Revenue    Category = "revenue"
	Expense    Category = "expense"
	Tax        Category = "tax"
)

// group marks the items that another rule refers to.
type group int

const (
	ungrouped group = iota
	buildings       // pay the building tax and insurance
	networks        // need network maintenance
	grants          // are no part of Plant.Investment
	powerSales
	surplusSales
	buildingTax
)

// The names of the items that other code refers to.
const (
	ElectricityItem  = "electricity"
	HeatItem         = "heat"
	CapacityItem     = "capacity"
	SalvageItem      = "salvage"
	GrantItem        = "grant"
	DepreciationItem = "depreciation"
	IncomeTaxItem    = "income tax"
)

// Schedule says how an item's amount runs over the years.
type Schedule struct {
	Timing Timing
	// Escalation is the item's key in [finance.escalation]. With none, it follows inflation.
	Escalation string
}

// Basis is the quantity on which an item is a rate, so that a spreadsheet can restate the item as a formula.
type Basis int

// The bases of items.
const (
	LumpSum Basis = iota
	PerMWh
	PerHeatMWh
	PerMW
	PerTonne
	OfBuildings
	OfNetworks
	OfInvestment
)

// itemRule says how one item of an account is calculated. Its amount is in the money of year 0, at full output.
type itemRule struct {
	category Category
	// name is stored with each run, and users' queries read it.
	name  string
	basis Basis
	group group
	risk  scenario.RiskFactor
	when  Schedule
	// optional items are left out of an account where they are 0.
	optional bool
	// The amount is perPlant, plus perTonne on each tonne delivered. Either may be nil.
	perPlant func(Plant) float64
	perTonne func(*Economics, *Fuel, Haul) float64
}

var (
	asBuilt       = Schedule{Timing: WhileBuilding}
	asFuel        = Schedule{WithOutput, "fuel"}
	asMaintenance = Schedule{EachYear, "maintenance"}
)

// itemRules is the table of items, in the order of an account. The optimizer's coefficients, the stored
// accounts, the risk study and the reports all follow from it. Depreciation and income tax are derived from these.
var itemRules = []itemRule{
	{category: Investment, name: "plant", when: asBuilt, group: buildings, risk: scenario.RiskInvestment,
		perPlant: func(p Plant) float64 { return p.kind.Investment }},
	{category: Investment, name: "storage", when: asBuilt, group: buildings, risk: scenario.RiskInvestment,
		perPlant: func(p Plant) float64 { return p.kind.StorageInvestment }},
	{category: Investment, name: "power line", when: asBuilt, group: networks, risk: scenario.RiskInvestment,
		perPlant: func(p Plant) float64 { return p.economics.costs.PowerLinePerKM * p.gridKM }},
	{category: Investment, name: "access road", when: asBuilt, group: networks, risk: scenario.RiskInvestment,
		perPlant: func(p Plant) float64 { return p.economics.costs.AccessRoadPerKM * p.roadKM }},
	{category: Investment, name: "heat pipe", when: asBuilt, group: networks, risk: scenario.RiskInvestment,
		perPlant: func(p Plant) float64 { return p.economics.costs.HeatPipePerKM * p.pipeKM }},
	{category: Investment, name: "environmental compensation", when: asBuilt,
		perPlant: func(p Plant) float64 { return p.compensation }},
	{category: Investment, name: GrantItem, basis: OfInvestment, when: asBuilt, group: grants, optional: true,
		perPlant: func(p Plant) float64 { return p.shareOfInvestment(-p.economics.finance.Grant) }},

	{category: Revenue, name: ElectricityItem, basis: PerMWh, when: Schedule{WithOutput, "electricity"}, group: powerSales, risk: scenario.RiskElectricityPrice,
		perPlant: func(p Plant) float64 { return p.economics.finance.ElectricityPerMWh * p.electricityMWh }},
	{category: Revenue, name: HeatItem, basis: PerHeatMWh, when: Schedule{WithOutput, "heat"}, risk: scenario.RiskHeatPrice,
		perPlant: func(p Plant) float64 { return p.economics.finance.HeatPerMWh * p.heatSoldMWh }},
	{category: Revenue, name: "surplus fuel", when: Schedule{Timing: WithOutput}, group: surplusSales,
		perPlant: func(p Plant) float64 { return p.economics.finance.SurplusPerT * p.surplusTonnes }},
	{category: Revenue, name: CapacityItem, basis: PerMW, when: Schedule{EachYear, "capacity"}, optional: true,
		perPlant: func(p Plant) float64 { return p.economics.finance.CapacityPerMWYear * p.kind.PowerMW }},
	{category: Revenue, name: "carbon saving", when: Schedule{Timing: WithOutput}, optional: true,
		perPlant: func(p Plant) float64 { return p.economics.finance.CarbonPerT * p.displacedKg() / kgPerT },
		perTonne: func(e *Economics, f *Fuel, h Haul) float64 {
			return -e.finance.CarbonPerT * e.supplyChainKgPerT(f, h) / kgPerT
		}},
	{category: Revenue, name: SalvageItem, basis: OfInvestment, when: Schedule{Timing: InLastYear}, optional: true,
		perPlant: func(p Plant) float64 { return p.shareOfInvestment(p.economics.finance.Salvage) }},

	{category: Expense, name: "fuel purchase", when: asFuel, risk: scenario.RiskFuelPrice,
		perTonne: func(_ *Economics, f *Fuel, _ Haul) float64 { return f.PurchasePerT }},
	{category: Expense, name: "collection", when: asFuel, risk: scenario.RiskCollectionCost,
		perTonne: func(e *Economics, f *Fuel, _ Haul) float64 {
			return stated(f.CollectionPerT, e.costs.CollectionPerT+e.costs.CollectionPerTKM*f.RoadKM)
		}},
	{category: Expense, name: "haul", when: Schedule{WithOutput, "haul"}, risk: scenario.RiskHaulCost,
		perTonne: func(e *Economics, _ *Fuel, h Haul) float64 { return e.costs.HaulPerTKM * h.ChargedKM }},
	{category: Expense, name: "fuel storage", when: asFuel,
		perTonne: func(e *Economics, _ *Fuel, _ Haul) float64 { return e.costs.StoragePerT }},
	{category: Expense, name: "processing", when: asFuel,
		perTonne: func(e *Economics, _ *Fuel, _ Haul) float64 { return e.costs.ProcessingPerT }},
	{category: Expense, name: "waste", when: asFuel,
		perTonne: func(e *Economics, _ *Fuel, _ Haul) float64 { return e.costs.WastePerT }},
	{category: Expense, name: "environmental compensation", when: asFuel,
		perTonne: func(_ *Economics, f *Fuel, _ Haul) float64 { return f.EnvironmentPerT }},

	{category: Expense, name: "maintenance", when: asMaintenance, risk: scenario.RiskMaintenance,
		perPlant: func(p Plant) float64 { return p.kind.MaintenancePerYear }},
	{category: Expense, name: "variable maintenance", basis: PerMWh, when: Schedule{WithOutput, "maintenance"}, risk: scenario.RiskMaintenance, optional: true,
		perPlant: func(p Plant) float64 { return p.kind.MaintenancePerMWh * p.electricityMWh }},
	{category: Expense, name: "network maintenance", basis: OfNetworks, when: asMaintenance, risk: scenario.RiskMaintenance,
		perPlant: func(p Plant) float64 { return p.economics.costs.NetworkMaintenanceRate * p.amountOf(networks) }},
	{category: Expense, name: "heat distribution", basis: PerHeatMWh, when: Schedule{WithOutput, "maintenance"}, risk: scenario.RiskMaintenance, optional: true,
		perPlant: func(p Plant) float64 { return p.economics.costs.HeatDistributionPerMWh * p.heatSoldMWh }},
	{category: Expense, name: "insurance", basis: OfBuildings, when: Schedule{EachYear, "insurance"}, optional: true,
		perPlant: func(p Plant) float64 { return p.economics.finance.InsuranceRate * p.amountOf(buildings) }},
	{category: Expense, name: "building tax", basis: OfBuildings, when: Schedule{EachYear, "building_tax"}, group: buildingTax,
		perPlant: func(p Plant) float64 { return p.buildingTaxRate * p.amountOf(buildings) }},

	{category: Tax, name: "production credit", basis: PerMWh, when: Schedule{InCreditYears, "credit"}, optional: true,
		perPlant: func(p Plant) float64 { return -p.economics.finance.CreditPerMWh * p.electricityMWh }},
	{category: Tax, name: "investment credit", basis: OfInvestment, when: Schedule{Timing: InFirstYear}, optional: true,
		perPlant: func(p Plant) float64 { return p.shareOfInvestment(-p.economics.finance.InvestmentCredit) }},
}

func (r *itemRule) isFuelCost() bool { return r.category == Expense && r.perTonne != nil }

// FuelItems names the expenses that make up the cost of a delivered tonne.
func FuelItems() []string {
	var names []string
	for _, rule := range itemRules {
		if rule.isFuelCost() {
			names = append(names, rule.name)
		}
	}
	return names
}

// Description is what a report needs to know of an item.
type Description struct {
	Schedule
	Basis Basis
	// PartOf is OfBuildings or OfNetworks for an investment that belongs to one of them.
	PartOf Basis
}

// Describe finds an item in the table. Depreciation and income tax are not there.
func Describe(category Category, name string) (item Description, found bool) {
	for _, rule := range itemRules {
		if rule.category == category && rule.name == name {
			item = Description{rule.when, rule.basis, map[group]Basis{buildings: OfBuildings, networks: OfNetworks}[rule.group]}
			if rule.isFuelCost() {
				item.Basis = PerTonne
			}
			return item, true
		}
	}
	return Description{}, false
}
