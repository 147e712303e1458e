package vector

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/figure"
	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// UsualRoads begins the name of the roads in Geofabrik's extracts of OpenStreetMap.
const UsualRoads = "gis_osm_roads"

// otherTags is where GDAL keeps the tags that have no column of their own, as "key"=>"value" pairs.
const otherTags = "other_tags"

var (
	classTags = []string{"highway", "fclass"}
	idTags    = []string{"osm_id", "@id"}
	// accessTags go from the most specific to the most general, and the first that a way has decides.
	accessTags = []string{"hgv", "motor_vehicle", "vehicle", "access"}
	// wayTags are read for any roads that have them.
	wayTags = slices.Concat(classTags, idTags, accessTags, []string{"layer", "bridge", "tunnel"})

	truckWays = strings.Fields(`motorway motorway_link trunk trunk_link primary primary_link secondary secondary_link tertiary tertiary_link
		unclassified residential living_street service road unknown track track_grade1 track_grade2 track_grade3 track_grade4 track_grade5`)
	otherWays = strings.Fields(`footway path cycleway bridleway steps pedestrian corridor sidewalk crossing via_ferrata elevator platform
		busway bus_guideway raceway escape construction proposed planned abandoned disused razed rest_area services`)
)

// ways is what became of roads from OpenStreetMap.
type ways struct {
	fromOSM bool
	// leftOut counts the features that no truck can drive, by kind. It is nil if the filter chose the kinds.
	leftOut map[string]int
}

// readTags gives the fields that were bound to other_tags their own values.
func (s *Set) readTags() {
	for i, named := range s.fields {
		if !named.inTags {
			continue
		}
		found := false
		for _, f := range s.Features {
			if f.values[i] != nil && strings.Contains(*f.values[i], `"=>"`) {
				f.values[i] = tagValue(*f.values[i], strings.ToLower(named.name))
			}
			found = found || f.values[i] != nil
		}
		if !found && named.key != "" && named.key != "level_field" && len(s.Features) > 0 {
			s.warn(fmt.Sprintf("%s names %q, but no feature has that tag", named.key, named.name))
		}
	}
}

func tagValue(tags, key string) *string {
	_, rest, found := strings.Cut(tags, `"`+key+`"=>"`)
	if !found {
		return nil
	}
	var value strings.Builder
	for i := 0; i < len(rest) && rest[i] != '"'; i++ {
		if rest[i] == '\\' && i+1 < len(rest) {
			i++
		}
		value.WriteByte(rest[i])
	}
	return new(value.String())
}

// tag is the first of some fields that a feature has a value in.
func (s *Set) tag(f Feature, names ...string) string {
	for _, name := range names {
		if i := s.index(name); i >= 0 && f.values[i] != nil && strings.TrimSpace(*f.values[i]) != "" {
			return strings.ToLower(strings.TrimSpace(*f.values[i]))
		}
	}
	return ""
}

// recogniseOSM needs more than a column called highway, which elsewhere holds the numbers of routes.
func (s *Set) recogniseOSM() (hasIDs bool) {
	known, unknown := 0, 0
	for _, f := range s.Features {
		hasIDs = hasIDs || s.tag(f, idTags...) != ""
		if class := s.tag(f, classTags...); slices.Contains(truckWays, class) || slices.Contains(otherWays, class) {
			known++
		} else if class != "" {
			unknown++
		}
	}
	s.fromOSM = s.Format == "OSM" || known > 0 && (hasIDs || unknown == 0)
	return hasIDs
}

// keepTruckWays leaves out what is not a road for trucks, unless the filter picks the kinds of way itself.
func (s *Set) keepTruckWays() {
	hasIDs := s.recogniseOSM()
	picksKinds := s.filter != nil && slices.ContainsFunc(s.filter.Fields, func(name string) bool { return slices.Contains(classTags, strings.ToLower(name)) })
	if !s.fromOSM || picksKinds {
		return
	}
	s.leftOut = map[string]int{}
	s.Features = slices.DeleteFunc(s.Features, func(f Feature) bool {
		switch class := s.tag(f, classTags...); {
		case class == "" && hasIDs || f.Shape.Dimension() == Points:
			s.leftOut["not a road"]++
		case class != "" && !slices.Contains(truckWays, class):
			s.leftOut[class]++
		case s.tag(f, accessTags...) == "no":
			s.leftOut["closed to trucks"]++
		default:
			return false
		}
		return true
	})
	if len(s.Features) == 0 && len(s.leftOut) > 0 {
		s.nonePicked = &problem.Input{Cause: "it is from OpenStreetMap, and has no way that a truck can drive", Remedy: `pick ways with where, as in "highway = 'path'"`}
	}
}

func (s *Set) warnOfWays(parts []*Set) {
	leftOut, filtered := map[string]int{}, false
	for _, part := range parts {
		filtered = filtered || part.leftOut != nil
		for kind, count := range part.leftOut {
			leftOut[kind] += count
		}
	}
	if !filtered {
		return
	}
	text := "it is from OpenStreetMap, so only ways that a truck can drive count: kept " + figure.Whole(len(s.Features))
	kinds := slices.SortedFunc(maps.Keys(leftOut), func(a, b string) int { return cmp.Or(leftOut[b]-leftOut[a], strings.Compare(a, b)) })
	total := 0
	for i, kind := range kinds {
		total, kinds[i] = total+leftOut[kind], kind+" "+figure.Whole(leftOut[kind])
	}
	if total > 0 {
		text += fmt.Sprintf(" and left out %s (%s)", figure.Whole(total), strings.Join(kinds[:min(len(kinds), 6)], ", "))
	}
	s.warn(text + "; a where on highway or fclass picks others")
}

// Level is 0 for a road on the ground. OpenStreetMap's bridges and tunnels need no level_field.
func (s *Set) Level(f Feature) (float64, error) {
	s = s.sourceOf(f)
	name := s.layer.LevelField
	if name == "" && !s.fromOSM {
		return 0, nil
	}
	text, _, _ := strings.Cut(s.tag(f, cmp.Or(name, "layer")), ";")
	level, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	switch {
	case err == nil && level != 0 && !math.IsNaN(level-level):
		return level, nil
	case name != "" && err != nil && isSet(text):
		if level, known := levelWords[text]; known {
			return level, nil
		}
		return 0, s.Fault(f, fmt.Sprintf("level_field %q holds %.40q, which is not a level", name, text), "use numbers: 0 or blank on the ground, 1 on a bridge, -1 in a tunnel")
	case isSet(s.tag(f, "bridge")) && s.fromOSM:
		return 1, nil
	case isSet(s.tag(f, "tunnel")) && s.fromOSM && s.tag(f, "tunnel") != "building_passage":
		return -1, nil
	}
	return 0, nil
}

var levelWords = map[string]float64{"yes": 1, "y": 1, "t": 1, "true": 1, "bridge": 1, "viaduct": 1, "tunnel": -1, "ground": 0}

func isSet(flag string) bool {
	return !slices.Contains([]string{"", "no", "n", "f", "false", "0", "null", "none", "na", "n/a"}, flag)
}
