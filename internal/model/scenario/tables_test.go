package scenario

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestEveryLayerHasOneRowOfRoles(t *testing.T) {
	var roles []string
	for _, spec := range Roles {
		roles = append(roles, string(spec.Role))
	}
	slices.Sort(roles)
	if want := slices.Sorted(maps.Keys(keysOf(reflect.TypeFor[Layers]()))); !slices.Equal(roles, want) {
		t.Errorf("got %q, want %q", roles, want)
	}
}

func TestEveryLimitOnCandidatesIsTheFilterOfItsKey(t *testing.T) {
	for key := range keysOf(reflect.TypeFor[Candidates]()) {
		if key == "spacing_km" {
			continue
		}
		filters := mustRead(t, minimal+"[candidates]\n"+key+" = 7\n").Candidates.Filters()
		stated := slices.DeleteFunc(filters, func(f SitingFilter) bool { return f.Limit == nil })
		if len(stated) != 1 || stated[0].Key != key {
			t.Errorf("%s gives %+v", key, stated)
		}
	}
}

func TestAUnitIsTakenFromAFieldsNameOnlyWhereItIsCertain(t *testing.T) {
	for want, names := range map[string]string{
		UnitTonnesPerYear: `tonnes t_yr TPY tonnes_per_year toneladas_año toneladas_anuales mill_tonnes mills_t tonnes_2000 t_2010_yr
			tonnes_2023_24 min_tonnes seasoned_tonnes tonnes_today q_t tonnes_1yr demand_t tonnes_pa tonnes_per_plant`,
		UnitMegawatts: "capacity_mw MWe potencia_MW summer_capacity_mw mw_jan_2024",
		"": `size thousand_tonnes tonnes_monthly t_per_day tonnes_perMonth tonnes_permonth k_tonnes tonnes_000s tonnes_x1000 1000t t_1e3
			million_tonnes miles_toneladas mil_toneladas millones_t toneladas_mensuales toneladas_diarias toneladas_día toneladas_semana
			t_hr tonnes_weekly tonnes_quarterly tonnes_q1 tonnes_jan tonnes_5yr t_10_years t_per_min tsd_t t_pro_monat tonnes_par_mois
			thousand_tpy mw_h mw_hours thousand_mw`,
	} {
		for name := range strings.FieldsSeq(names) {
			if got := (Layer{Field: name}).impliedUnit(); got != want {
				t.Errorf("%s: got %q, want %q", name, got, want)
			}
		}
	}
}
