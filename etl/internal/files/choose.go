package files

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// EveryLayer is the value of layer that reads all that a file, an archive or a folder holds as one.
const EveryLayer = "*"

// Want says which files a layer is after.
type Want struct {
	// Layer is the scenario's key: the name of a file, a pattern of names, or else something inside the files.
	Layer string
	// Usual begins the name of the file to take if Layer is empty, as publishers name it.
	Usual                    string
	TakesRaster, TakesVector bool
}

// origin is how files came to be listed together.
type origin int

const (
	inArchive origin = iota
	inFolder
	byPattern
)

func (w Want) isNamed(name string) bool {
	name, asked := strings.ToLower(strings.TrimSuffix(name, "/hdr.adf")), strings.ToLower(w.Layer)
	if asked == "" || asked == EveryLayer {
		return asked == "" && w.Usual != "" && strings.HasPrefix(path.Base(name), w.Usual)
	}
	return slices.ContainsFunc([]string{name, path.Base(name), stem(name)}, func(spelling string) bool {
		matches, _ := path.Match(asked, spelling)
		return matches || asked == spelling
	})
}

func (w Want) takes(p Part) bool {
	kind := KindOf(p.Path)
	return (kind != Raster || w.TakesRaster) && (kind != Vector || w.TakesVector)
}

// needed spares unpacking all of an archive of many Shapefiles for the one that is named.
func (w Want) needed(names []string) []string {
	var stems []string
	for _, name := range names {
		if IsArchive(name) || w.isNamed(name) && rankOf(name, func(string) bool { return false }) == commonMap && Ext(name) != ".shp" {
			return names
		}
		if Ext(name) == ".shp" && w.isNamed(name) {
			stems = append(stems, strings.ToLower(withoutExt(name)))
		}
	}
	if stems == nil {
		return names
	}
	return slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(stems, strings.ToLower(withoutExt(name))) })
}

// choose picks the layer's files from all that were found.
func (w Want) choose(found []Part, from origin) ([]Part, error) {
	if err := checkWhole(found, from); err != nil {
		return nil, err
	}
	named := likeliest(slices.DeleteFunc(slices.Clone(found), func(p Part) bool { return !w.isNamed(p.Name) }))
	chosen, inner := named, ""
	if named == nil {
		chosen, inner = likeliest(slices.DeleteFunc(slices.Clone(found), func(p Part) bool { return !w.takes(p) })), w.Layer
	}
	if chosen == nil {
		// Its reader will say that it is of the wrong kind.
		chosen = likeliest(found)
	}
	chosen, err := withoutVRTSources(chosen)
	if err != nil {
		return nil, err
	}
	if chosen == nil {
		return nil, &problem.Input{Cause: "it holds no layer of a known format", Remedy: "give the path of the layer's own file, unzipped"}
	}
	isAll := from == byPattern || strings.Contains(w.Layer, "*")
	if len(chosen) > 1 && !isAll && !areTiles(chosen, from, inner) {
		return nil, SeveralLayers(chosen)
	}
	for i := range chosen {
		chosen[i].Layer, chosen[i].Unasked = inner, named == nil && !isAll
	}
	return chosen, nil
}

// areTiles reports whether several files may be one layer, though the scenario does not say so.
func areTiles(parts []Part, from origin, inner string) bool {
	all := func(kind Kind) bool {
		return !slices.ContainsFunc(parts, func(p Part) bool { return KindOf(p.Path) != kind && Ext(p.Path) != ".asc" })
	}
	if inner != "" && (all(Raster) || Ext(parts[0].Path) == ".shp") {
		return false // these hold nothing that layer could name, so it is a misspelt file
	}
	return from == inFolder || all(Raster)
}

// SeveralLayers is the fault of files that are not clearly parts of one layer.
func SeveralLayers(parts []Part) error {
	const shown = 20
	var names []string
	for _, p := range parts[:min(len(parts), shown)] {
		names = append(names, p.Name)
	}
	cause := fmt.Sprintf("it holds %q", names)
	if len(parts) > shown {
		cause += fmt.Sprintf(" and %d more", len(parts)-shown)
	}
	return &problem.Input{Cause: cause, Remedy: `set layer to the one to read, to a pattern of names, or to "*" for all`}
}

// likeliest keeps the files of the best rank.
func likeliest(found []Part) (best []Part) {
	bestRank := noLayer
	for _, p := range found {
		switch r := rankOf(p.Path, isPresent); {
		case r < bestRank:
			bestRank, best = r, []Part{p}
		case r == bestRank && r != noLayer:
			best = append(best, p)
		}
	}
	return best
}

// withoutVRTSources leaves a VRT to stand for the tiles that it joins.
func withoutVRTSources(parts []Part) ([]Part, error) {
	isSource := map[string]bool{}
	for _, p := range parts {
		if Ext(p.Path) != ".vrt" || len(parts) == 1 {
			continue
		}
		members, err := Members(p.Path)
		if err != nil {
			return nil, p.Blame(err)
		}
		for _, member := range members[1:] {
			isSource[member] = true
		}
	}
	return slices.DeleteFunc(parts, func(p Part) bool { return isSource[p.Path] }), nil
}

// checkWhole refuses a folder in which a file is still arriving.
func checkWhole(found []Part, from origin) error {
	if from == inArchive {
		return nil
	}
	present := map[string]bool{}
	for _, p := range found {
		present[strings.ToLower(p.Path)] = true
	}
	for _, p := range found {
		var cause string
		switch {
		case slices.Contains(unfinished, Ext(p.Path)):
			cause = p.Name + " is an unfinished copy or download"
		case from == inFolder && Ext(p.Path) == ".shx" && !present[strings.ToLower(withoutExt(p.Path))+".shp"]:
			cause = p.Name + " has no .shp file beside it"
		default:
			continue
		}
		return &problem.Input{Cause: cause, Remedy: "run again once the copy is complete, or delete the file"}
	}
	return nil
}
