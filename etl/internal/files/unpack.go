package files

import (
	"archive/tar"
	"archive/zip"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/textfile"
)

// These limit all that one archive holds, with the archives inside it.
const (
	maxUnzippedBytes = 2 << 30
	maxZipEntries    = 10_000
	maxArchiveDepth  = 4
)

const unzipRemedy = "if you trust it, unzip it yourself and give the path of the layer"

// IsArchive goes by a file's name.
func IsArchive(path string) bool {
	return slices.Contains([]string{".zip", ".kmz", ".shz", ".gz", ".bz2", ".tar", ".tgz"}, Ext(path))
}

func isTar(path string) bool {
	return Ext(path) == ".tar" || Ext(path) == ".tgz" || Ext(stem(path)) == ".tar"
}

// isStream reports whether an archive is a single compressed file.
func isStream(path string) bool { return (Ext(path) == ".gz" || Ext(path) == ".bz2") && !isTar(path) }

// archive counts what has come out of one of the user's files.
type archive struct {
	bytes          float64
	entries, depth int
}

func (a *archive) count(bytes float64, entries int) error {
	if a.bytes, a.entries = a.bytes+bytes, a.entries+entries; a.bytes <= maxUnzippedBytes && a.entries <= maxZipEntries {
		return nil
	}
	return &problem.Input{
		Cause: fmt.Sprintf("unzipped it is at least %.1f GB in %d file(s), over the limit of %d GB and %d files",
			a.bytes/(1<<30), a.entries, maxUnzippedBytes>>30, maxZipEntries),
		Remedy: unzipRemedy,
	}
}

// unpack extracts a file into dir, unless GDAL must read it as it is. Of a zip, it extracts the entries that needed keeps.
func (a *archive) unpack(ctx context.Context, path, dir string, needed func(names []string) []string) (unpacked bool, err error) {
	if !isTar(path) && !isStream(path) {
		return a.unzip(ctx, path, dir, needed)
	}
	file, err := os.Open(path)
	if err != nil {
		return false, inaccessible(err)
	}
	defer file.Close()
	var content io.Reader = file
	switch Ext(path) {
	case ".bz2":
		content = bzip2.NewReader(file)
	case ".gz", ".tgz":
		if content, err = gzip.NewReader(file); err != nil {
			return false, gdal.Unreadable(err.Error())
		}
	}
	if isTar(path) {
		return true, a.untar(ctx, tar.NewReader(content), dir)
	}
	return true, extract(ctx, content, filepath.Join(dir, stem(path)), func(bytes int64) error { return a.count(float64(bytes), 0) })
}

// unzip may trust the stated sizes, since archive/zip refuses to read past them.
func (a *archive) unzip(ctx context.Context, path, dir string, needed func([]string) []string) (unpacked bool, err error) {
	reader, err := zip.OpenReader(path)
	if err != nil {
		return false, gdal.Unreadable(err.Error())
	}
	defer reader.Close()
	entries := map[string]*zip.File{}
	total, documents := 0.0, 0
	for _, entry := range reader.File {
		total += float64(entry.UncompressedSize64)
		name, err := localName(entry.Name)
		if err != nil {
			return false, err
		}
		if entry.Mode().IsRegular() && !strings.HasSuffix(name, "/") && !strings.HasPrefix(name, "__MACOSX/") {
			entries[name] = entry
		}
		if Ext(name) == ".kml" {
			documents++
		}
	}
	// GDAL follows the links between the documents of a KMZ.
	if err := a.count(total, len(entries)); err != nil || Ext(path) == ".kmz" && documents > 1 && entries["doc.kml"] != nil {
		return false, err
	}
	for _, name := range needed(slices.Sorted(maps.Keys(entries))) {
		content, err := entries[name].Open()
		if err != nil {
			return false, gdal.Unreadable(err.Error())
		}
		if err := errors.Join(extract(ctx, content, filepath.Join(dir, name), nil), content.Close()); err != nil {
			return false, err
		}
	}
	return true, nil
}

func (a *archive) untar(ctx context.Context, reader *tar.Reader, dir string) error {
	for {
		entry, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return gdal.Unreadable(err.Error())
		}
		name, err := localName(entry.Name)
		if err == nil {
			err = a.count(float64(entry.Size), 1)
		}
		if err == nil && entry.Typeflag == tar.TypeReg {
			err = extract(ctx, reader, filepath.Join(dir, name), nil)
		}
		if err != nil {
			return err
		}
	}
}

func localName(entry string) (string, error) {
	name, _, err := textfile.Decode([]byte(strings.ReplaceAll(entry, `\`, "/")), "")
	if err != nil || !filepath.IsLocal(name) {
		return "", &problem.Input{Cause: fmt.Sprintf("its entry %q points outside the archive", entry), Remedy: "zip the files again"}
	}
	return name, nil
}

// extract writes content to a file. count, if given, is told of each piece and may stop it.
func extract(ctx context.Context, content io.Reader, target string, count func(bytes int64) error) (err error) {
	if err := os.MkdirAll(filepath.Dir(target), 0o700); err != nil {
		return err
	}
	file, err := os.Create(target)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	const chunkBytes = 16 << 20
	for ctx.Err() == nil {
		written, err := io.CopyN(file, content, chunkBytes)
		if count != nil {
			if err := count(written); err != nil {
				return err
			}
		}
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
