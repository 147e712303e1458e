package scenario

import (
	"encoding/json"
	"math"
	"reflect"
	"strings"
	"testing"
)

func TestEachFaultOfMoneyHasARemedy(t *testing.T) {
	const finance, debt = "[finance]\nyears = 3\n", "[finance]\nyears = 3\n[finance.debt]\nrate = 0.05\n"
	const pine = "[[biomass_types]]\ncode = 1\n"
	for added, want := range map[string]string{
		finance + "construction = [0.5, 0.4]":                        "line 10|adds up to 0.9|[0.4, 0.6]",
		finance + "construction = [40, 60]":                          "holds 40|0.7 for 70%",
		finance + "construction = []":                                "adds up to 0",
		finance + "ramp_up = [0.1, 0.2, 0.3, 0.4]":                   "4 years, but finance.years is 3",
		finance + "depreciation = [0.6, 0.6]":                        "1 or less",
		finance + "depreciation = 0.05":                              "is 0.05|for each year",
		finance + "construction = 1":                                 "is 1|for each year",
		finance + "depreciation = []":                                "write [0]",
		finance + "inflation = 3":                                    "write 0.02 for 2%",
		finance + "grant = 30":                                       "write 0.3 for 30%",
		finance + "salvage = 500_000":                                "share of the investment",
		finance + "credit_years = -1":                                "from 0",
		finance + "escalation.fuel = 1.02":                           "finance.escalation.fuel is 1.02|yearly rate",
		finance + "escalation.fuel = []":                             "a factor for each year",
		finance + "escalation.fuel = 'fast'":                         "write a number",
		finance + "escalation.feul = 0.02":                           "did you mean fuel?",
		finance + "dscr = 1.4":                                       "under [finance.debt]",
		"[debt]\nshare = 0.5":                                        "[finance.debt]",
		debt + "years = 2":                                           "finance.debt.share is missing|dscr = 1.4",
		debt + "years = 2\nshare = 0.5\ndscr = 1.4":                  "keep one",
		debt + "years = 2\ndscr = 0.9":                               "from 1",
		debt + "years = 4\nshare = 0.5":                              "4 years, but finance.years is 3",
		debt + "share = 0.5":                                         "finance.debt.years is missing",
		finance + "debt = { share = 0.5, years = 2 }":                "finance.debt.rate is missing",
		finance + "grant = 0.6\ndebt = {share=0.5, rate=0, years=2}": "add up to 1.1",
		"[emissions]\nhaul_kg_per_t_km = -1":                         "0 or more",
		"[costs]\nheat_loss = 15":                                    "write 0.15 for 15%",
		"[risk]\nconstruction_delay = [0, 0.5]":                      "whole years",
		"[risk]\nhours = [0, 1]":                                     "above 0",
		pine + "moisture = 0.4":                                      "dry_heat_gj_per_t is missing",
		pine + "dry_heat_gj_per_t = 19":                              "moisture is missing",
		pine + "dry_heat_gj_per_t = 19\nmoisture = 45":               "write 0.45 for 45%",
		pine + "dry_heat_gj_per_t = 19\nmoisture = 0.95":             "wet mass",
		pine + "heat_gj_per_t = 10\nmoisture = 0.4":                  "remove it or them",
	} {
		t.Run(added, func(t *testing.T) {
			_, err := read(t, minimal+added+"\n")
			wantFaults(t, err, want)
		})
	}
}

func TestMoistureGivesTheHeatValue(t *testing.T) {
	s := mustRead(t, minimal+"[[biomass_types]]\ncode = 1\ndry_heat_gj_per_t = 19\nmoisture = 0.5\n")
	if got := *s.BiomassTypes[0].HeatGJPerT; math.Abs(got-8.2785) > 1e-12 {
		t.Errorf("got %v GJ/t", got)
	}
}

// The plant burns 100,000 MWh. The smallest of the Danish catalogue turns 13.9% into power and 97.3% into heat.
func TestHeatBeyondTheFuelIsRefusedWithRoomForCondensation(t *testing.T) {
	const plant = "[layers.consumers]\npath = 't.csv'\n[[plant_types]]\nname = 'a'\npower_mw = 2\nhours_per_year = 6950\nelectric_efficiency = 0.139\nheat_mwh_per_year = "
	if warnings := strings.Join(mustRead(t, minimal+plant+"97_300\n").Warnings(), "\n"); !strings.Contains(warnings, "flue-gas condensation") {
		t.Errorf("the warnings are %q", warnings)
	}
	_, err := read(t, minimal+plant+"107_000\n")
	wantFaults(t, err, "heat_mwh_per_year is 107000|at most 106100 MWh")
}

// A risk study reads its scenario back from the run.
func TestMoneySurvivesBeingStored(t *testing.T) {
	s := mustRead(t, minimal+"[finance]\ncredit_years = 0\n[finance.escalation]\nheat = 0\nfuel = [1.02]\n")
	text, err := json.Marshal(s.Finance)
	var stored Finance
	if err == nil {
		err = json.Unmarshal(text, &stored)
	}
	if err != nil || !reflect.DeepEqual(stored, s.Finance) || !strings.Contains(string(text), `"escalation":{"heat":0,"fuel":[1.02]}`) {
		t.Errorf("%s came back as %+v: %v", text, stored, err)
	}
}
