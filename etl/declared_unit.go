package etl

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// unit is an amount, perhaps per area and per year.
type unit struct {
	// measures is "" for an amount that is not known, such as m³ or carbon.
	measures string
	// size is in metres, tonnes or MWh, and per hectare if perArea.
	size             float64
	perArea, perYear bool
}

var amountUnits = []struct {
	names, measures string
	size            float64
}{
	{"m metre meter masl", "length", 1}, {"dm decimetre decimeter", "length", 0.1}, {"cm centimetre centimeter", "length", 0.01},
	{"mm millimetre millimeter", "length", 0.001}, {"km kilometre kilometer", "length", 1000}, {"mi mile", "length", 1609.344},
	{"ft foot feet", "length", metresPerFoot}, {"usft", "length", 1200.0 / 3937}, {"yd yard", "length", 0.9144},
	{"t tonne mg megagram odt", "mass", 1}, {"kg kilogram", "mass", 0.001}, {"g gram", "mass", 1e-6}, {"kt gg kilotonne", "mass", 1000},
	{"shortton", "mass", 0.90718474}, {"lb pound", "mass", 0.00045359237},
	{"mwh", "energy", 1}, {"kwh", "energy", 0.001}, {"gwh", "energy", 1000}, {"mj", "energy", 1 / 3600.0}, {"gj", "energy", 1 / 3.6}, {"tj", "energy", 1000 / 3.6},
	{"% percent", "share", 0.01},
}

var (
	hectaresIn = map[string]float64{"ha": 1, "hectare": 1, "m2": 1e-4, "km2": 100, "acre": 0.40468564224, "ac": 0.40468564224}
	yearWords  = strings.Fields("yr y a year annum")
	// idleWords change nothing in a unit.
	idleWords = strings.Fields("per of dry matter dm dw agb biomass metric international pixel cell above mean sea level asl amsl")

	surveyFoot   = regexp.MustCompile(`u\.?s\.?[ _-]*(survey)?[ _-]*(foot|feet|ft)|(foot|feet|ft)[ _(-]*us\)?|survey[ _-]*(foot|feet)`)
	squareMetres = regexp.MustCompile(`(?:square|sq\.?)[ _]*(k)?(?:ilo)?m(?:et(?:re|er)s?)?`)
	unitSigns    = strings.NewReplacer("²", "2", "³", "3", "⁻", "-", "¹", "1", "**", "", "^", "", "short ton", "shortton", "metric tons", "t", "metric tonne", "tonne", "metric ton", "t", "a.s.l.", "")
	unitWord     = regexp.MustCompile(`[\pL%]+(?:-?\d)?|\d+`)
)

func parseUnit(text string) (u unit) {
	text = unitSigns.Replace(squareMetres.ReplaceAllString(surveyFoot.ReplaceAllString(strings.ToLower(text), "usft"), "${1}m2"))
	amounts, isKnown := 0, true
	u.size = 1
	for i, word := range unitWord.FindAllString(text, -1) {
		word = strings.ReplaceAll(strings.TrimSuffix(word, "-1"), "-", "")
		if len(word) > 1 && word != "biomass" {
			word = strings.TrimSuffix(word, "s")
		}
		// A ton by the hectare is metric. Elsewhere it may well be short.
		if word == "ton" && strings.Contains(text, "h") {
			word = "t"
		}
		switch {
		case i > 0 && hectaresIn[word] > 0:
			u.size, u.perArea = u.size/hectaresIn[word], true
		case i > 0 && slices.Contains(yearWords, word):
			u.perYear = true
		case (i > 0 || word != "dm") && slices.Contains(idleWords, word):
		default:
			amounts++
			measures, size := amountUnit(word)
			u.measures, u.size, isKnown = measures, u.size*size, isKnown && measures != ""
		}
	}
	if !isKnown || amounts != 1 {
		u.measures = ""
	}
	return u
}

func amountUnit(word string) (measures string, size float64) {
	for _, known := range amountUnits {
		if slices.Contains(strings.Fields(known.names), word) {
			return known.measures, known.size
		}
	}
	return "", 1
}

// toLayersUnit is what turns a raster's values into the layer's unit: the scenario's factor, or else what the file's own unit calls for.
func toLayersUnit(layer scenario.Layer, r *raster.Raster) (factor float64, warning string, err error) {
	factor = layer.AmountFactor()
	if slices.Contains([]string{"", "1", "-", "none", "unitless", "unknown", "n/a", "unspecified"}, strings.ToLower(strings.TrimSpace(r.Unit))) {
		return factor, "", nil
	}
	declared, stated := parseUnit(r.Unit), layer.Unit
	if layer.Role == scenario.RoleElevation {
		stated = cmp.Or(stated, scenario.UnitMetres)
	}
	if layer.Role == scenario.RoleBuildingTax && declared.measures == "share" && layer.Factor == 0 {
		return declared.size, "", nil
	}
	if stated == "" {
		return factor, "", nil
	}
	wanted := parseUnit(stated)
	says, conversion := fmt.Sprintf("it declares the unit %q", r.Unit), declared.size/wanted.size
	isNear := func(factor float64) bool { return math.Abs(factor/conversion-1) < 1e-3 }
	switch {
	case declared.perArea && !wanted.perArea && wanted.measures != "length" && layer.Factor == 0:
		return 0, "", &problem.Input{
			Cause:  fmt.Sprintf("%s, which is per area, but unit is %q, a total for each pixel", says, stated),
			Remedy: "use a unit per hectare; or, if the file is wrong, set factor = 1",
		}
	case declared.measures != wanted.measures && layer.Factor != 0 && declared.perArea == wanted.perArea:
	case declared.measures != wanted.measures:
		warning = fmt.Sprintf("%s, which is not known to convert to %s, and was read as %[2]s; set factor to convert it", says, stated)
	case declared.perArea != wanted.perArea, layer.Factor == 0 && wanted.measures == "length" && layer.Unit != "" && !isNear(1):
		warning = fmt.Sprintf("%s, but was read as %s, as the scenario says", says, stated)
	case layer.Factor != 0 && !isNear(1) && !isNear(factor):
		warning = fmt.Sprintf("%s, which takes a factor of %.6g to give %s; factor = %.6g was used in its place", says, conversion, stated, factor)
	case layer.Factor == 0:
		if factor = conversion; !isNear(1) && wanted.measures != "length" {
			warning = fmt.Sprintf("%s, so it was multiplied by %.6g to give %s; set factor to overrule that", says, conversion, stated)
		}
	}
	if warning == "" && declared.perYear != wanted.perYear && wanted.measures == "mass" && layer.Factor == 0 {
		warning = fmt.Sprintf("%s, but was read as %s; check whether it is a stock or a yearly amount", says, stated)
	}
	return factor, warning, nil
}
