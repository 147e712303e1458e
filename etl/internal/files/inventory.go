package files

import (
	"context"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// Found is a file that may be a layer. Its Name is its place within an archive, if that holds several.
type Found struct {
	Part
	// Stated is the path that a scenario would give: the file's own, or its archive's.
	Stated string
	// Err is why an archive could not be opened.
	Err error
}

// Inventory lists the likely layers in a folder and below it. It unpacks archives under scratch.
func Inventory(ctx context.Context, folder, scratch string) (all []Found, err error) {
	err = fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		at := filepath.Join(folder, name)
		switch {
		case err != nil && name == ".":
			return inaccessible(err)
		case err != nil:
			all = append(all, Found{Stated: at, Err: inaccessible(err)})
		case name == ".":
		case isHidden(entry.Name()):
			return skip(entry)
		case !entry.IsDir() || isOneDataset(at):
			all = append(all, layersAt(ctx, at, scratch)...)
			return skip(entry)
		}
		return ctx.Err()
	})
	return all, err
}

func skip(entry fs.DirEntry) error {
	if entry.IsDir() {
		return fs.SkipDir
	}
	return nil
}

func layersAt(ctx context.Context, stated, scratch string) (layers []Found) {
	g := gathering{scratch: scratch, seen: map[string]bool{}}
	parts, err := g.list(ctx, Part{Path: stated}, nil, true)
	if err != nil {
		return []Found{{Stated: stated, Err: err}}
	}
	for _, part := range parts {
		if rankOf(part.Path, isPresent) <= table {
			part.Name = strings.TrimSuffix(part.Name, path.Ext(part.Name))
			layers = append(layers, Found{Part: part, Stated: stated})
		}
	}
	if len(layers) == 1 {
		layers[0].Name = ""
	}
	return layers
}
