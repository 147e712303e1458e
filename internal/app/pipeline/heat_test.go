package pipeline_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fuelshed/fuelshed/internal/app/pipeline"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
)

const (
	heatPipes    = "select site, network, round(length_km::numeric, 3), round(sold_mwh_per_year) from valley.heat_pipes order by site"
	heatNetworks = "select network, round(demand_mwh_per_year), round(sold_mwh_per_year) from valley.heat_networks order by network"
	planNPV      = "select npv from valley.report_portfolio"
)

// heatValley has only small plants, each with 10,000 MWh of heat at 30 a MWh, and free hauls. A km of pipe costs 200,000.
// Each town is "name,east km,north km,MWh".
func heatValley(t *testing.T, towns ...string) valley {
	t.Helper()
	v := newValley(t)
	v.DiscountAndTax()
	v.Edit("electricity_per_mwh = 100", "electricity_per_mwh = 100\nheat_per_mwh = 30")
	v.Edit("haul_per_t_km = 1", "heat_pipe_per_km = 200_000\nmax_heat_pipe_km = 4")
	v.Edit("investment = 3_000_000", "investment = 3_000_000\nheat_mwh_per_year = 10_000")
	v.Edit("investment = 7_000_000", "investment = 7_000_000\nmax = 0")
	text := "name,x,y,mwh\n"
	for _, town := range towns {
		var east, north float64
		fields := strings.Split(town, ",")
		_, err := fmt.Sscan(fields[1]+" "+fields[2], &east, &north)
		v.Must(err)
		text += fields[0] + "," + testplace.Point(east, north, ",") + "," + fields[3] + "\n"
	}
	v.Write("towns.csv", text)
	v.Add("[layers.consumers]\npath = 'towns.csv'\ncrs = 'EPSG:32718'\nname_field = 'name'\ndemand_field = 'mwh'")
	return v
}

// smallPlants is the NPV of so many, with their pipes and their heat sales together.
func smallPlants(plants, pipeKM, soldMWh float64) float64 {
	return testplace.NPV(plants*3e6+pipeKM*200_000, plants*(750_000-10_000*20)+soldMWh*30)
}

// The town is 3 km from A and 2 km from B.
func TestTwoPlantsSellATownItsDemandOnce(t *testing.T) {
	v := heatValley(t, "Town,5.5,5.5,15000")
	v.Write("sites.csv", "name,x,y\nA,"+testplace.Point(2.5, 5.5, ",")+"\nB,"+testplace.Point(7.5, 5.5, ",")+"\nC,"+testplace.Point(18, 5, ",")+"\n")
	v.Edit("[optimize]", "[optimize]\nalternatives = 1\nalternative_distance_km = 5")
	v.run(pipeline.Options{})
	v.WantText("(A,Town,3.000,7500) (B,Town,2.000,7500)", heatPipes)
	v.WantText("(Town,15000,15000)", heatNetworks)
	v.WantText("(Town,2,15000,15000,0)", "select consumer, plants, heat_sold_mwh, demand_mwh_per_year, oversold_mwh from valley.report_heat_sales")
	v.WantNumber(smallPlants(2, 5, 15_000), planNPV)
	v.WantNumber(smallPlants(2, 2, 10_000), "select npv from valley.report_alternatives")

	// The last 500 MWh do not pay for a second pipe.
	v.Edit("demand_field", "usable_fraction = 0.7\ndemand_field")
	v.run(pipeline.Options{})
	v.WantText("(B,Town,2.000,10000)", heatPipes)
	v.WantNumber(smallPlants(2, 2, 10_000), planNPV)

	v.Edit("[optimize]", "[optimize]\nrequire = ['C']\nforbid = ['B']")
	v.run(pipeline.Options{})
	v.WantText("(A,Town,3.000,10000)", heatPipes)
	v.WantNumber(smallPlants(2, 2, 10_000)-smallPlants(2, 3, 10_000), "select npv_given_up from valley.report_terms")
}

func TestASmallBuyerHidesNoLargeOneAndABudgetDropsAPipe(t *testing.T) {
	testdb.SkipIfShort(t)
	v := heatValley(t, "School,18.5,3.5,", "Farm,18.5,3.6,50", "Town,18.5,7.5,20000", "Too far,18.5,7.6,90000")
	v.Edit("max_plants = 2", "max_plants = 1")
	v.run(pipeline.Options{})
	v.WantText("(D,Town,4.000,10000)", heatPipes)
	v.WantText("(School,0,0)", "select consumer, consumer_km, consumer_demand_mwh from valley.candidates where site = 'D'")
	v.WantNumber(smallPlants(1, 4, 10_000), planNPV)

	v.Edit("[optimize]", "[optimize]\nbudget = 3_010_000")
	v.run(pipeline.Options{})
	v.WantText("", heatPipes)
	v.WantNumber(0, "select sum(sold_mwh_per_year) from valley.heat_networks")
	v.WantNumber(smallPlants(1, 0, 0), planNPV)
}

func TestAPipeRunsToTheNearestZoneOfALinkedTown(t *testing.T) {
	testdb.SkipIfShort(t)
	v := heatValley(t, "Edge,18.5,4.5,1000", "Middle,18.5,4.7,2000", "Centre,18.5,4.9,3000")
	v.Edit("max_plants = 2", "max_plants = 1")
	v.run(pipeline.Options{})
	v.WantText("(D,Centre,1.400,3000)", heatPipes)

	v.Edit("demand_field", "link_m = 200\ndemand_field")
	v.run(pipeline.Options{})
	v.WantText("(D,Centre,1.000,6000)", heatPipes)
	v.WantText("(Centre,6000,0)", "select consumer, demand_mwh_per_year, oversold_mwh from valley.report_heat_sales")
	v.WantNumber(smallPlants(1, 1, 6000), planNPV)
}

// A stands in the hole of a ring of pixels, 500 m from it, and D on a pixel.
func TestPlantsSellToPatchesOfAHeatRaster(t *testing.T) {
	testdb.SkipIfShort(t)
	v := heatValley(t)
	row := func(start string, last string) string {
		return start + strings.Repeat(" 0", 18-len(strings.Fields(start))) + " " + last + " 0\n"
	}
	empty := row("0", "0")
	v.Write("heat.txt", strings.Repeat(empty, 3)+row("0 900 900 900", "0")+row("0 900 0 900", "0")+row("0 900 900 900 1", "0")+
		row("0", "4000")+strings.Repeat(empty, 3))
	v.Edit("path = 'towns.csv'\ncrs = 'EPSG:32718'\nname_field = 'name'\ndemand_field = 'mwh'", "path = 'heat.txt'\nunit = 'MWh/yr'\nmin_mwh_per_ha = 1")
	v.run(pipeline.Options{})
	v.WantText("(A,0.500,7200,t) (D,0.000,4000,t)",
		"select site, round(length_km::numeric, 3), sold_mwh_per_year, ST_IsValid(geom) from valley.heat_pipes order by site")
	v.WantNumber(smallPlants(2, 0.5, 11_200), planNPV)
}
