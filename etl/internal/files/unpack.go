package files

import (
	"archive/zip"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/textfile"
)

const (
	// MaxUnzippedBytes limits all that one archive holds.
	MaxUnzippedBytes = 2 << 30
	maxZipEntries    = 10_000
)

var (
	mapExtensions   = []string{".shp", ".gpkg", ".gdb", ".geojson", ".kml", ".fgb", ".gml", ".tab", ".mif", ".tif", ".tiff", ".asc", ".img", ".bil", ".nc", ".vrt"}
	tableExtensions = []string{".csv", ".tsv", ".xlsx", ".json", ".txt"}
)

// IsArchive reports whether Unpack takes the file.
func IsArchive(path string) bool {
	return slices.Contains([]string{".zip", ".kmz", ".shz", ".gz"}, Ext(path))
}

// Unpack extracts an archive into dir, and returns the dataset in it that is named by layer, or the only one.
// If layer named that dataset, and not something inside it, inner is empty.
func Unpack(ctx context.Context, archive, layer, dir string) (dataset, inner string, err error) {
	if Ext(archive) == ".gz" {
		dataset = filepath.Join(dir, stem(archive))
		return dataset, layer, gunzip(ctx, archive, dataset)
	}
	reader, err := zip.OpenReader(archive)
	if err != nil {
		return "", "", gdal.Unreadable(err.Error())
	}
	defer reader.Close()
	entries, err := listEntries(&reader.Reader)
	if err != nil {
		return "", "", err
	}
	chosen, inner, err := chooseDataset(entries, layer)
	if err != nil && Ext(archive) == ".kmz" && entries["doc.kml"] != nil {
		return archive, layer, nil // GDAL follows the links between its documents
	} else if err != nil {
		return "", "", err
	}
	prefix := strings.ToLower(strings.TrimSuffix(chosen, path.Ext(chosen)) + ".")
	for name, entry := range entries {
		if Ext(chosen) != ".vrt" && !strings.HasPrefix(strings.ToLower(name), prefix) {
			continue
		}
		content, err := entry.Open()
		if err != nil {
			return "", "", gdal.Unreadable(err.Error())
		}
		if err := errors.Join(extract(ctx, content, filepath.Join(dir, name)), content.Close()); err != nil {
			return "", "", err
		}
	}
	return filepath.Join(dir, chosen), inner, nil
}

// listEntries may trust the stated sizes, since archive/zip refuses to read past them.
func listEntries(reader *zip.Reader) (map[string]*zip.File, error) {
	entries := map[string]*zip.File{}
	total := 0.0
	for _, entry := range reader.File {
		total += float64(entry.UncompressedSize64)
		name, _, err := textfile.Decode([]byte(strings.ReplaceAll(entry.Name, `\`, "/")), "")
		if err != nil || !filepath.IsLocal(name) {
			return nil, &problem.Input{Cause: fmt.Sprintf("its entry %q points outside the archive", entry.Name), Remedy: "zip the files again"}
		}
		if entry.Mode().IsRegular() && !strings.HasSuffix(name, "/") && !strings.HasPrefix(name, "__MACOSX/") && !strings.HasPrefix(path.Base(name), ".") {
			entries[name] = entry
		}
	}
	if total > MaxUnzippedBytes || len(entries) > maxZipEntries {
		return nil, tooLarge(fmt.Sprintf("%.1f GB in %d file(s)", total/(1<<30), len(entries)))
	}
	return entries, nil
}

func tooLarge(size string) error {
	return &problem.Input{
		Cause:  fmt.Sprintf("unzipped it is %s, over the limit of %d GB and %d files", size, MaxUnzippedBytes>>30, maxZipEntries),
		Remedy: "if you trust it, unzip it yourself and give the path of the layer",
	}
}

func chooseDataset(entries map[string]*zip.File, layer string) (chosen, inner string, err error) {
	var maps, tables, named []string
	for name := range entries {
		if dir := path.Dir(name); Ext(dir) == ".gdb" {
			name = dir
		}
		switch {
		case slices.Contains(maps, name):
			continue
		case slices.Contains(mapExtensions, Ext(name)):
			maps = append(maps, name)
		case slices.Contains(tableExtensions, Ext(name)):
			tables = append(tables, name)
		default:
			continue
		}
		if strings.EqualFold(layer, name) || strings.EqualFold(layer, path.Base(name)) || strings.EqualFold(layer, stem(name)) {
			named = append(named, name)
		}
	}
	// Beside a map, a table or a text is most likely its legend or its licence.
	if len(maps) == 0 {
		maps = tables
	} else if len(named) > 1 {
		named = slices.DeleteFunc(named, func(name string) bool { return slices.Contains(tables, name) })
	}
	switch {
	case len(named) == 1:
		return named[0], "", nil
	case len(maps) == 1:
		return maps[0], layer, nil
	case len(maps) == 0:
		return "", "", &problem.Input{Cause: "the archive holds no layer of a known format", Remedy: "unzip it and give the path of the layer"}
	}
	slices.Sort(maps)
	return "", "", &problem.Input{Cause: fmt.Sprintf("the archive holds %q", maps), Remedy: "set layer to the one to read"}
}

func gunzip(ctx context.Context, archive, target string) error {
	file, err := os.Open(archive)
	if err != nil {
		return inaccessible(err)
	}
	defer file.Close()
	content, err := gzip.NewReader(file)
	if err != nil {
		return gdal.Unreadable(err.Error())
	}
	return extract(ctx, content, target)
}

func extract(ctx context.Context, content io.Reader, target string) (err error) {
	if err := os.MkdirAll(filepath.Dir(target), 0o700); err != nil {
		return err
	}
	file, err := os.Create(target)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	const chunkBytes = 16 << 20
	for written := 0; ctx.Err() == nil; written += chunkBytes {
		if written > MaxUnzippedBytes {
			return tooLarge("very large")
		}
		_, err := io.CopyN(file, content, chunkBytes)
		var ofDisk *fs.PathError
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.As(err, &ofDisk):
			return fmt.Errorf("unzip to the scratch folder (TMPDIR says where): %w", err)
		case err != nil:
			return gdal.Unreadable(err.Error())
		}
	}
	return ctx.Err()
}
