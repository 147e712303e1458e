package files

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/problem"
)

// Part is one file of a layer, ready for its reader.
type Part struct {
	Path string
	// Name is what the user calls it: its place within the folder or the archive.
	Name string
	// Layer is what to read inside it.
	Layer string
	// Unasked is true if it was taken only because it lies in the folder.
	Unasked bool
}

// Blame names the part in a fault of the user's.
func (p Part) Blame(err error) error {
	if input, ok := errors.AsType[*problem.Input](err); ok && input.File == "" {
		input.Cause = p.Name + ": " + input.Cause
	}
	return err
}

// Gather lists the files that some paths stand for: folders, patterns, and archives, which it unpacks under scratch.
func Gather(ctx context.Context, paths []string, want Want, scratch string) (parts []Part, err error) {
	g := gathering{want: want, scratch: scratch, seen: map[string]bool{}}
	for _, stated := range paths {
		if stated, err = filepath.Abs(stated); err != nil {
			return nil, err
		}
		found, err := g.gather(ctx, stated)
		if err != nil && len(paths) > 1 {
			err = Part{Name: filepath.Base(stated)}.Blame(err)
		}
		if err != nil {
			return nil, err
		}
		parts = append(parts, found...)
	}
	return parts, nil
}

type gathering struct {
	want    Want
	scratch string
	// seen keeps a file that two paths lead to from being read twice.
	seen map[string]bool
}

func (g *gathering) gather(ctx context.Context, stated string) ([]Part, error) {
	matches, err := Match(stated)
	if err != nil {
		return nil, err
	}
	var found []Part
	from := inFolder
	if isPattern(stated) {
		from = byPattern
	} else if info, err := os.Stat(stated); err != nil {
		return nil, inaccessible(err)
	} else if !info.IsDir() || isOneDataset(stated) {
		from = inArchive
	}
	known := len(g.seen)
	for _, match := range matches {
		name := filepath.Base(match)
		if from == inFolder {
			name = ""
		}
		below, err := g.list(ctx, Part{Path: match, Name: name}, nil, from == inArchive)
		if err != nil {
			return nil, err
		}
		found = append(found, below...)
	}
	switch {
	case found == nil && known > 0 && known == len(g.seen):
		return nil, nil
	case from == inArchive && len(found) == 1 && (!IsArchive(stated) || isStream(stated)):
		found[0].Layer = g.want.Layer
		return found, nil
	case from == inArchive && holdsOnlyArchives(found):
		from = inFolder
	}
	return g.want.choose(found, from)
}

// holdsOnlyArchives reports whether all the maps of an archive are in further archives. It is then read as a folder is.
func holdsOnlyArchives(found []Part) bool {
	isNested := func(p Part) bool { return slices.ContainsFunc(strings.Split(path.Dir(p.Name), "/"), IsArchive) }
	isOuterMap := func(p Part) bool { return !isNested(p) && rankOf(p.Path, isPresent) <= otherMap }
	return slices.ContainsFunc(found, isNested) && !slices.ContainsFunc(found, isOuterMap)
}

// list gives the files at or below a place, with archives unpacked. within is the outermost archive, if any.
func (g *gathering) list(ctx context.Context, at Part, within *archive, alone bool) (found []Part, err error) {
	resolved, err := filepath.EvalSymlinks(at.Path)
	if err != nil {
		return nil, at.Blame(inaccessible(err))
	}
	if g.seen[resolved] {
		return nil, nil
	}
	g.seen[resolved] = true
	info, err := os.Stat(at.Path)
	switch {
	case err != nil:
		return nil, inaccessible(err)
	case info.IsDir() && !isOneDataset(at.Path):
		return g.listFolder(ctx, at, within)
	case info.IsDir() && Ext(at.Path) == "" && isPresent(filepath.Join(at.Path, "hdr.adf")):
		return []Part{{Path: filepath.Join(at.Path, "hdr.adf"), Name: path.Join(at.Name, "hdr.adf")}}, nil
	case !info.Mode().IsRegular() || !IsArchive(at.Path):
		return []Part{at}, nil
	}
	found, err = g.listArchive(ctx, at, within, alone)
	if !alone {
		err = at.Blame(err)
	}
	return found, err
}

func (g *gathering) listFolder(ctx context.Context, folder Part, within *archive) (found []Part, err error) {
	entries, err := os.ReadDir(folder.Path)
	if err != nil {
		return nil, inaccessible(err)
	}
	for _, entry := range entries {
		if isHidden(entry.Name()) {
			continue
		}
		below, err := g.list(ctx, Part{Path: filepath.Join(folder.Path, entry.Name()), Name: path.Join(folder.Name, entry.Name())}, within, false)
		if err != nil {
			return nil, err
		}
		found = append(found, below...)
	}
	return found, nil
}

func (g *gathering) listArchive(ctx context.Context, at Part, within *archive, alone bool) ([]Part, error) {
	if within == nil {
		within = &archive{}
	}
	if within.depth++; within.depth > maxArchiveDepth {
		return nil, &problem.Input{Cause: fmt.Sprintf("archives are nested more than %d deep", maxArchiveDepth), Remedy: unzipRemedy}
	}
	defer func() { within.depth-- }()
	dir, err := os.MkdirTemp(g.scratch, "unpacked")
	if err != nil {
		return nil, err
	}
	needed := func(names []string) []string { return names }
	if alone {
		needed = g.want.needed
	}
	if unpacked, err := within.unpack(ctx, at.Path, dir, needed); err != nil || !unpacked {
		return []Part{at}, err
	}
	if alone {
		at.Name = ""
	}
	return g.listFolder(ctx, Part{Path: dir, Name: at.Name}, within)
}
