package proposal

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// Entry is a layer and the role that is proposed for it.
type Entry struct {
	Layer
	// Role is empty if none is proposed. Used is false if another layer takes the role.
	Role scenario.Role
	Used bool
}

// Proposal is a scenario for the user to complete.
type Proposal struct {
	Entries []Entry
	// CRS is empty if no layer says where it is.
	CRS       string
	CellSizeM float64
	// ToDo lists what only the user can know.
	ToDo []string

	folder   string
	sections []scenario.Section
}

// New proposes a scenario that is to be saved in folder. That and the layers' paths are absolute.
func New(layers []Layer, folder string) *Proposal {
	p := &Proposal{folder: folder}
	for _, layer := range layers {
		p.Entries = append(p.Entries, Entry{Layer: layer, Role: layer.likelyRole()})
	}
	for _, spec := range scenario.Roles {
		for _, tiles := range p.choose(spec.Role) {
			p.addLayer(spec, tiles)
		}
	}
	p.addGrid()
	p.askForFuel()
	p.ToDo = append(p.ToDo, "replace the currency, prices, costs and plant types, which are only examples")
	return p
}

// choose gives the scenario's layers of a role, each as one entry or a raster's tiles.
func (p *Proposal) choose(role scenario.Role) (chosen [][]*Entry) {
	var rivals []*Entry
	for i := range p.Entries {
		if p.Entries[i].Role == role {
			rivals = append(rivals, &p.Entries[i])
		}
	}
	slices.SortStableFunc(rivals, func(a, b *Entry) int { return cmp.Compare(b.merit(), a.merit()) })
	for _, e := range rivals {
		last := len(chosen) - 1
		switch {
		case last >= 0 && !slices.ContainsFunc(chosen[last], func(other *Entry) bool { return !e.adjoins(other.Layer) }):
			chosen[last] = append(chosen[last], e)
		case last < 0 || role == scenario.RoleConstraint:
			chosen = append(chosen, []*Entry{e})
		default:
			continue
		}
		e.Used = true
	}
	return chosen
}

// merit prefers the region that needs no filter, and the consumers whose fields and name speak of demand.
func (e Entry) merit() int {
	switch e.Role {
	case scenario.RoleRegion:
		return -e.Features
	case scenario.RoleConsumers:
		return 2*min(len(e.fieldsNamed(demands)), 1) + min(len(demands.FindString(plain(e.title()))), 1)
	}
	return 0
}

// adjoins reports whether two rasters look like tiles of one. Two years of one place do not.
func (l Layer) adjoins(other Layer) bool {
	a, b := l.Degrees, other.Degrees
	if l.Shape != Raster || other.Shape != Raster || a == nil || b == nil || l.Inner+other.Inner != "" || plain(l.title()) != plain(other.title()) {
		return false
	}
	overlap := max(min(a.XMax, b.XMax)-max(a.XMin, b.XMin), 0) * max(min(a.YMax, b.YMax)-max(a.YMin, b.YMin), 0)
	return overlap < 0.2*(a.XMax-a.XMin)*(a.YMax-a.YMin)
}

// relative is a path as the scenario states it.
func (p *Proposal) relative(path string) string {
	// A path that climbs to the root is no more portable than the full one.
	if relative, err := filepath.Rel(p.folder, path); err == nil && strings.Count(relative, "..") <= 2 && !strings.HasSuffix(relative, path) {
		path = relative
	}
	return filepath.ToSlash(path)
}

var (
	names   = words(`name nom nombre nome`)
	classes = words(`type class species cover tipo clase especie uso`)
	// mwhAYear has no room for a word that would make it another unit, such as "month".
	mwhAYear = regexp.MustCompile(`^(?:(?:annual|heat|demand) )*mwh(?: (?:per )?(?:a|y|yr|year))?$`)
)

func (p *Proposal) addLayer(spec scenario.RoleSpec, tiles []*Entry) {
	l := tiles[0].Layer
	s := scenario.Section{Name: "layers." + string(spec.Role), Notes: []string{l.Describe()}, Keys: map[string]any{"path": p.relative(l.Path)}}
	if len(tiles) > 1 {
		var paths []string
		for _, tile := range tiles {
			paths = append(paths, p.relative(tile.Path))
		}
		s.Keys["path"] = paths
	}
	for _, field := range l.Fields {
		s.Notes = append(s.Notes, "  "+field.Name+": "+field.Range())
	}
	state := func(key, value string) (stated bool) {
		if stated = value != "" && spec.Reads(key); stated {
			s.Keys[key] = value
		}
		return stated
	}
	ask := func(what string) {
		s.Notes, p.ToDo = append(s.Notes, "TO DO: "+what), append(p.ToDo, s.Name+": "+what)
	}
	state("layer", l.Inner)
	state("name_field", l.onlyField(names, func(f Field) bool { return f.Texts > 0 }))
	if l.CRS == "" {
		ask("set crs, which the file does not state")
	}
	if spec.FieldHolds != "" && l.Shape != Raster && !state("field", l.fieldFor(spec)) {
		ask("set field to the column that holds " + spec.FieldHolds)
	}
	switch {
	case spec.Role == scenario.RoleConstraint:
		state("name", p.freeName(l.title()))
		s.Keys["forbids"] = []string{scenario.ForbidsSiting, scenario.ForbidsHarvest}
		if l.Shape == Lines {
			ask("set buffer_m for " + l.title() + ", as lines have no width")
		}
	case spec.Role == scenario.RoleRegion && l.Features > 1:
		ask("pick features with where, unless all of them are the region")
	case spec.Role == scenario.RoleConsumers:
		if !state("demand_field", l.onlyField(mwhAYear, Field.isNumeric)) {
			ask("set demand_field to a column in MWh a year; without one, demand is unlimited")
		}
	case spec.Role == scenario.RoleElevation:
		ask(`set unit = "ft" if the heights are not in metres`)
	case spec.Units() != nil:
		ask(fmt.Sprintf("set unit to one of %q", spec.Units()))
	}
	p.sections = append(p.sections, s)
}

func (l Layer) fieldFor(spec scenario.RoleSpec) string {
	if spec.FieldIsClass {
		return l.onlyField(classes, Field.holdsClasses)
	}
	return l.onlyField(amounts, Field.isNumeric)
}

func (p *Proposal) freeName(wanted string) string {
	name := wanted
	for n := 2; slices.ContainsFunc(p.sections, func(s scenario.Section) bool { return s.Keys["name"] == name }); n++ {
		name = fmt.Sprintf("%s %d", wanted, n)
	}
	return name
}

func (p *Proposal) used(role scenario.Role) []Entry {
	return slices.DeleteFunc(slices.Clone(p.Entries), func(e Entry) bool { return !e.Used || e.Role != role })
}

// addGrid goes by the layer that will give the grid its extent, or else by the smallest.
func (p *Proposal) addGrid() {
	box := extent(p.used(scenario.RoleRegion))
	box = cmp.Or(box, extent(p.used(scenario.RoleBiomass)), extent(p.used(scenario.RoleBiomassType)), p.smallestExtent())
	s := scenario.Section{Name: "grid", Keys: map[string]any{}}
	if box == nil {
		p.CellSizeM = 1000
		p.ToDo = append(p.ToDo, "grid: set crs, as no layer says where it is")
	} else {
		p.CRS, p.CellSizeM = grid.Propose(*box)
		s.Keys["crs"] = p.CRS
	}
	s.Keys["cell_size_m"] = p.CellSizeM
	p.sections = append(p.sections, s)
}

func extent(tiles []Entry) (box *grid.Bounds) {
	for _, tile := range tiles {
		if d := tile.Degrees; box == nil {
			box = d
		} else if d != nil {
			box = &grid.Bounds{XMin: min(box.XMin, d.XMin), YMin: min(box.YMin, d.YMin), XMax: max(box.XMax, d.XMax), YMax: max(box.YMax, d.YMax)}
		}
	}
	return box
}

func (p *Proposal) smallestExtent() (box *grid.Bounds) {
	for _, e := range p.Entries {
		if d := e.Degrees; d != nil && d.YMax > d.YMin && (box == nil || d.YMax-d.YMin < box.YMax-box.YMin) {
			box = d
		}
	}
	return box
}

func (p *Proposal) askForFuel() {
	types := p.used(scenario.RoleBiomassType)
	hasBiomass := len(p.used(scenario.RoleBiomass)) > 0
	if len(types) == 0 {
		if !hasBiomass {
			p.ToDo = append(p.ToDo, "layers.biomass: give its path and unit, as no file's name or field points to biomass")
		}
		return
	}
	what := "biomass_types: add one for each class that holds fuel"
	if types[0].Shape == Raster && types[0].Fields[0].holdsClasses() {
		codes := slices.Clone(types[0].Fields[0].Distinct)
		slices.SortFunc(codes, func(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) })
		what += " (of " + strings.Join(codes, ", ") + ")"
	}
	if !hasBiomass {
		what += ", with its yield_t_per_ha_year; or add [layers.biomass]"
	}
	p.ToDo = append(p.ToDo, what)
}
