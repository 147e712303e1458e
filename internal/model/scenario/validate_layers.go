package scenario

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/textfile"
)

// sections yields each layer with the key of its table in the file.
func (l *Layers) sections(yield func(string, *Layer) bool) {
	constraints := 0
	for _, layer := range l.All() {
		section := "layers." + string(layer.Role)
		if layer.Role == RoleConstraint {
			section = entry(section, constraints)
			constraints++
		}
		if !yield(section, layer) {
			return
		}
	}
}

func (s *Scenario) validateLayers(f *findings) {
	names := map[string]string{}
	for section, layer := range s.Layers.sections {
		layer.validateKeys(f, section)
		layer.validateSource(f, section+".")
		if layer.Role == RoleExistingPlants {
			layer.validateExistingPlants(f, section+".")
		}
		if layer.Role == RoleConsumers {
			layer.validateConsumers(f, section+".")
		}
		layer.validateUnit(f, section+".")
		if layer.Role == RoleConstraint {
			f.unique(section+".name", layer.Name, names)
			layer.validateConstraint(f, section+".")
		}
	}
	s.validateFuelSource(f)
}

func (s *Scenario) validateFuelSource(f *findings) {
	switch biomass := s.Layers.Biomass; {
	case biomass != nil:
		f.share("layers.biomass.usable_fraction", *biomass.UsableFraction)
		if (biomass.Unit == UnitTonnes || biomass.Unit == UnitTonnesPerHa) && s.Finance.Years < 1 {
			if !f.states("finance.years") && !f.isSettled("finance.years") {
				f.add("layers.biomass.unit", fmt.Sprintf("is %q, a stock that is spread over finance.years, which is missing", biomass.Unit),
					"add a line such as years = 20 under [finance]")
			}
			f.settle("layers.biomass.unit")
		}
	case f.isSettled("layers.biomass_type") || f.isSettled("biomass_types"):
	case s.Layers.BiomassType == nil:
		f.missing("layers.biomass", "add [layers.biomass] with a path and a unit, or [layers.biomass_type] with yields under [[biomass_types]]")
	case !s.hasYields():
		f.missing("layers.biomass", "add it, or give yield_t_per_ha_year for a class of layers.biomass_type under [[biomass_types]]")
	}
}

func (s *Scenario) hasYields() bool {
	return slices.ContainsFunc(s.BiomassTypes, func(kind BiomassType) bool { return kind.YieldTPerHaYear != 0 })
}

func (l *Layer) validateKeys(f *findings, section string) {
	own := l.Role.Spec().ownKeys()
	for _, key := range slices.Sorted(maps.Keys(keysOf(reflect.TypeFor[Layer]()))) {
		if !f.states(section+"."+key) || slices.Contains(own, key) || slices.Contains(strings.Fields(anyLayerKeys), key) {
			continue
		}
		remedy := "remove it; this layer's own keys are " + strings.Join(own, ", ")
		switch {
		case key == "field" && l.Role == RoleConsumers:
			remedy = "use name_field for the name, and demand_field for the heat demand"
		case key == "field" || key == "values":
			remedy = `to pick features, use a filter such as where = "kind = 'park'"; to pick the pixels of a mask, use values`
		case key == "name":
			remedy = "only constraints have a name; name_field picks a column of names"
		}
		f.add(section+"."+key, "would have no effect on this layer", remedy)
	}
}

func (l *Layer) validatePaths(f *findings, key string) {
	switch paths := l.Paths(); {
	case len(paths) > 0 && l.Table != "":
		f.add(key+"table", "is given together with path", "a layer has one source, so remove one of them")
	case len(paths) == 0 && l.Table == "" && !f.isSettled(key+"table"):
		f.missing(key+"path", "give the path of a file, or table for a PostGIS table")
	case slices.Contains(paths, ""):
		f.add(key+"path", "has an empty entry", "remove that entry")
	}
	f.localPaths(key+"path", l.Paths()...)
	if l.Join == nil {
		return
	}
	if l.Join.Path == "" {
		f.missing(key+"join.path", "give the path of the table")
	}
	if l.Join.On == "" {
		f.missing(key+"join.on", "name the column of codes that the features and the table share")
	}
	f.localPaths(key+"join.path", l.Join.Path)
}

func (f *findings) localPaths(key string, paths ...string) {
	if slices.ContainsFunc(paths, func(path string) bool { return strings.Contains(path, "://") || strings.HasPrefix(path, "/vsi") }) {
		f.add(key, "is an address, not a file", "download the layer and give its path")
	}
}

func (l *Layer) validateSource(f *findings, key string) {
	l.validatePaths(f, key)
	if f.states(key + "factor") {
		f.positive(key+"factor", l.Factor)
	}
	for name, band := range map[string]int{"band": l.Band, "site_band": l.SiteBand} {
		if f.states(key+name) && band < 1 {
			f.wrong(key+name, float64(band), "bands are numbered from 1")
		}
	}
	if l.Decimal != "" {
		f.oneOf(key+"decimal", &l.Decimal, ".", ",")
	}
	if l.Encoding != "" {
		if _, err := textfile.Lookup(l.Encoding); err != nil {
			f.add(key+"encoding", fmt.Sprintf("is %q", l.Encoding), `use a name such as "UTF-8", "windows-1252" or "cp850"`)
		}
	}
	if l.XField != "" && strings.EqualFold(l.XField, l.YField) {
		f.add(key+"y_field", "is the same column as x_field", "name the column of northings or latitudes")
	}
	if l.Values != nil && len(l.Values) == 0 {
		f.add(key+"values", "is empty", "list the pixel values to pick, or leave it out to pick all that are not 0")
	}
}

func (l *Layer) validateUnit(f *findings, key string) {
	spec := l.Role.Spec()
	if spec.units == nil || l.Unit == "" && spec.unitInFile {
		return
	}
	if l.Unit == "" {
		f.missing(key+"unit", "say what the layer's numbers are: "+alternatives(spec.units)+" (factor converts any other unit)")
	}
	f.oneOf(key+"unit", &l.Unit, spec.units...)
}

func (l *Layer) validateExistingPlants(f *findings, key string) {
	if l.Field == "" {
		f.missing(key+"field", "name the column that holds each plant's tonnes a year or megawatts")
	}
	if !f.states(key + "tonnes_per_mw") {
		return
	}
	if strings.EqualFold(l.Unit, UnitTonnesPerYear) {
		f.add(key+"tonnes_per_mw", `would have no effect, as unit is "t/yr"`, `remove it, or use unit = "MW"`)
	}
	f.positive(key+"tonnes_per_mw", l.TonnesPerMW)
}

func (l *Layer) validateConsumers(f *findings, key string) {
	if l.LinkM != nil {
		f.within(key+"link_m", *l.LinkM, 0, 100_000)
	}
	f.notNegative(key+"min_mwh_per_ha", l.MinMWhPerHa)
	if l.UsableFraction != nil {
		f.share(key+"usable_fraction", *l.UsableFraction)
	}
}

func (l *Layer) validateConstraint(f *findings, key string) {
	if len(l.Forbids) == 0 {
		f.add(key+"forbids", "is empty", `list "siting", "harvest" or both`)
	}
	for i := range l.Forbids {
		f.oneOf(entry(key+"forbids", i), &l.Forbids[i], ForbidsSiting, ForbidsHarvest)
	}
	f.within(key+"buffer_m", l.BufferM, 0, 1_000_000)
}

// dropFaultyLayers leaves only layers that can be opened as they are described.
func (s *Scenario) dropFaultyLayers(f *findings) {
	var valid []Layer
	for section, layer := range s.Layers.sections {
		switch faulty := f.touches(section); {
		case layer.Role == RoleConstraint && !faulty:
			valid = append(valid, *layer)
		case layer.Role != RoleConstraint && faulty:
			s.Layers.field(layer.Role).SetZero()
		}
	}
	s.Layers.Constraints = valid
}
