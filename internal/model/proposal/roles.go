package proposal

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// sign is how a role shows in a layer: by its shape, and a word in its name or else in the name of a field.
type sign struct {
	role          scenario.Role
	shapes        []Shape
	name, inField *regexp.Regexp
}

// words matches any of a list, as a whole word or its plural. Each may be a regular expression.
func words(list string) *regexp.Regexp {
	return regexp.MustCompile(`\b(?:` + strings.Join(strings.Fields(list), "|") + `)(?:e?s)?\b`)
}

var (
	wordBreak = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	accent    = regexp.MustCompile(`\p{Mn}`)
	nonLetter = regexp.MustCompile(`[^a-z]+`)
)

// plain turns "RedVial_2020" into "red vial".
func plain(name string) string {
	name = accent.ReplaceAllString(norm.NFD.String(wordBreak.ReplaceAllString(name, "$1 $2")), "")
	return strings.TrimSpace(nonLetter.ReplaceAllString(strings.ToLower(name), " "))
}

var (
	areas   = []Shape{Raster, Polygons}
	places  = []Shape{Points, Polygons}
	amounts = words(`biomass\w* residu\w* agb tonne ton tonelada tpy volume\w*`)
	demands = words(`mwh gwh heat demand\w*`)
)

// signs are tried in order, so the narrower come first. Their words are English, Spanish, Portuguese, French and German.
var signs = []sign{
	{scenario.RoleRoadDistance, []Shape{Raster}, words(`dist\w*\s.*road road\w*\s.*dist\w*`), nil},
	{scenario.RoleGridDistance, []Shape{Raster}, words(`dist\w*\s.*(?:grid|power) (?:grid|power)\s.*dist\w*`), nil},
	{scenario.RoleElevation, []Shape{Raster}, words(`dem dtm mde mdt mnt dgm srtm elev\w* altitud\w* hgt terrain`), nil},
	{scenario.RoleConstraint, []Shape{Raster, Polygons, Lines}, words(`protect\w* proteg\w* park parque parc reserv\w* natura wdpa \w*schutz\w*
		lake lago lac river rio riviere water\w* wetland humedal exclu\w* constraint`), nil},
	{scenario.RoleBiomassType, areas, words(`cover landcover landuse lulc clc corine cobertura uso species especie (?:forest|biomass)\stype`), nil},
	{scenario.RoleExistingPlants, []Shape{Points}, words(`\w*mill aserradero serraria scierie s[a]e?gewerk\w* existing`), nil},
	{scenario.RoleCandidates, places, words(`candidat\w* site sitio standort\w*`), nil},
	{scenario.RoleBiomass, []Shape{Raster, Polygons, Points}, words(`biomas\w* residu\w* agb stand rodal inventory inventario`), nil},
	{scenario.RoleRoads, []Shape{Lines}, words(`road rds highway camino carretera vial estrada rodovia route stra(?:ss|\s)en?`), words(`highway`)},
	{scenario.RolePowerGrid, []Shape{Lines, Points}, words(`power\s?line grid transmis\w* substation subestacion\w* strom\w*`), words(`kv voltage tension`)},
	{scenario.RoleConsumers, places, words(`town city cities village consumer heat ciudad pueblo cidade ville stadt\w*`), words(`heat`)},
	{scenario.RoleCandidateZone, []Shape{Polygons}, words(`zoning industrial zonificacion`), nil},
	{scenario.RoleRegion, []Shape{Polygons}, words(`region\w* boundar\w* aoi study\sarea lim limite? grenze\w*`), nil},
	{scenario.RoleBiomass, []Shape{Polygons}, nil, amounts},
}

// title is the layer's own name.
func (l Layer) title() string {
	if l.Inner != "" {
		return filepath.Base(l.Inner)
	}
	return strings.TrimSuffix(filepath.Base(l.Path), filepath.Ext(l.Path))
}

// likelyRole is empty if nothing points to one.
func (l Layer) likelyRole() scenario.Role {
	inName := func(name string) func(sign) bool {
		return func(s sign) bool { return s.name != nil && s.name.MatchString(plain(name)) }
	}
	inField := func(s sign) bool { return s.inField != nil && len(l.fieldsNamed(s.inField)) > 0 }
	// A raster's tiles are named by their folder, or by their format.
	inPlace := func(s sign) bool {
		return l.Shape == Raster && inName(filepath.Base(filepath.Dir(l.Path))+filepath.Ext(l.Path))(s)
	}
	for _, shows := range []func(sign) bool{inName(l.title()), inField, inPlace} {
		if i := slices.IndexFunc(signs, func(s sign) bool { return slices.Contains(s.shapes, l.Shape) && shows(s) }); i >= 0 {
			return signs[i].role
		}
	}
	return ""
}

func (l Layer) fieldsNamed(pattern *regexp.Regexp) []Field {
	return slices.DeleteFunc(slices.Clone(l.Fields), func(f Field) bool { return !pattern.MatchString(plain(f.Name)) })
}

// onlyField is the name of the one field that fits. It is empty if there is a choice.
func (l Layer) onlyField(pattern *regexp.Regexp, fits func(Field) bool) string {
	found := slices.DeleteFunc(l.fieldsNamed(pattern), func(f Field) bool { return !fits(f) })
	if len(found) != 1 || l.Shape == Raster {
		return ""
	}
	return found[0].Name
}
