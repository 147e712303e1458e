package page

import (
	"time"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
	"github.com/fuelshed/fuelshed/reports/internal/palette"
)

// facts is the result of sql/reports/page.sql. The comments of the report views explain each field.
type facts struct {
	Plan         plan
	Plants       []plant
	Fleet        []plantCount
	Items        []item
	BreakEven    breakEven  `json:"break_even"`
	FuelMix      []tonnage  `json:"fuel_mix"`
	FuelCosts    []item     `json:"fuel_costs"` // a tonne
	HeatSales    []heatSale `json:"heat_sales"`
	Terms        terms
	Firmness     firmness
	Alternatives []alternative
	Mills        []mill
	CutOffRoads  cutOffRoads `json:"cut_off_roads"`
	Balance      []tonnage
	Funnel       []filter
	Candidates   int
	Changes      []change
	Runs         []run
	Assumptions  []assumption
	Scenario     scenario.Scenario
	Sources      []source
	Warnings     []string

	// Financing and Emissions are those of the whole plan, and nil where the run stored none.
	Financing        *financing
	Emissions        *emissions
	Cover            []coverYear
	NearMisses       []nearMiss `json:"near_misses"`
	UnlimitedHeatNPV *float64   `json:"unlimited_heat_npv"`
}

// returns is what a plant and the whole plan have in common.
type returns struct {
	NPV, Investment float64
	IRR             *float64
	PaybackYears    *float64 `json:"payback_years"`
	LCOEPerMWh      *float64 `json:"lcoe_per_mwh"`
	CashFlowPerYear float64  `json:"cash_flow_per_year"`
	PowerMW         float64  `json:"power_mw"`
	ElectricityMWh  float64  `json:"electricity_mwh"`
	HeatSoldMWh     float64  `json:"heat_sold_mwh"`
	TonnesPerYear   float64  `json:"tonnes_per_year"`
	FuelCostPerT    *float64 `json:"fuel_cost_per_t"`
	MeanHaulKM      *float64 `json:"mean_haul_km"`
}

type plan struct {
	returns
	RunID         int64 `json:"run_id"`
	Bound, Gap    *float64
	Proved        bool
	Model, Method string
	FinishedAt    time.Time `json:"finished_at"`
}

type plant struct {
	returns
	breakEvenPrices
	Rank                int
	Site, Consumer      string
	PlantType           string  `json:"plant_type"`
	AreaKM2             float64 `json:"area_km2"`
	Latitude, Longitude float64
	Financing           *financing
	Emissions           *emissions
	Colour              palette.Colour `json:"-"`
}

type plantCount struct {
	PlantType string  `json:"plant_type"`
	PowerMW   float64 `json:"power_mw"`
	Plants    int
}

type item struct {
	Category, Item string
	Amount         float64
	PresentValue   float64 `json:"present_value"`
}

type breakEvenPrices struct {
	BreakEvenPerMWh *float64 `json:"break_even_electricity_per_mwh"`
	BreakEvenPerT   *float64 `json:"break_even_fuel_per_t"`
}

type breakEven struct {
	breakEvenPrices
	ElectricityPerMWh float64  `json:"electricity_per_mwh"`
	FuelCostPerT      *float64 `json:"fuel_cost_per_t"`
}

type tonnage struct {
	Name, Kind    string
	TonnesPerYear float64 `json:"tonnes_per_year"`
}

type heatSale struct {
	Consumer    string
	HeatSoldMWh float64  `json:"heat_sold_mwh"`
	DemandMWh   *float64 `json:"demand_mwh_per_year"`
	OversoldMWh float64  `json:"oversold_mwh"`
}

type terms struct {
	Budget          *float64
	BudgetLeft      *float64 `json:"budget_left"`
	RequiredSites   []string `json:"required_sites"`
	ForbiddenSites  []string `json:"forbidden_sites"`
	UnrestrictedNPV *float64 `json:"unrestricted_npv"`
	NPVGivenUp      float64  `json:"npv_given_up"`
}

type alternative struct {
	Alternative, Plants int
	NPV, Investment     float64
	Gap                 *float64
	NPVGivenUp          float64  `json:"npv_given_up"`
	PowerMW             float64  `json:"power_mw"`
	NewSites            []string `json:"new_sites"`
}

type mill struct {
	tonnage
	DemandTonnes float64 `json:"demand_tonnes_per_year"`
}

type cutOffRoads struct {
	Networks  int
	LengthKM  float64 `json:"length_km"`
	LongestKM float64 `json:"longest_km"`
}

type filter struct {
	Filter    string
	Remaining float64
}

type change struct {
	Kind, Subject, Change string
	PreviousRunID         int64   `json:"previous_run_id"`
	Before                string  `json:"value_before"`
	After                 string  `json:"value_after"`
	NPVChange             float64 `json:"npv_change"`
}

type run struct {
	RunID     int64     `json:"run_id"`
	StartedAt time.Time `json:"started_at"`
	Status    string
	Published bool
	Plants    *int
	NPV       *float64
	NPVChange *float64 `json:"npv_change"`
}

type assumption struct {
	Key, Value string
	Number     *float64
}

type source struct {
	Layer, Source, Description string
}

type supplyStep struct {
	CumulativeTonnes, Tonnes, CostPerT float64
}
