// Package gdal runs GDAL's command-line tools, offline, and reads what they print.
package gdal

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"

	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/base/process"
)

// inherited is all that GDAL sees of our environment: no password, and no option that changes what it reads.
var inherited = []string{
	"PATH", "HOME", "TMPDIR", "XDG_DATA_HOME", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "TEMP", "TMP", "USERPROFILE", "LOCALAPPDATA",
	"GDAL_DATA", "GDAL_DRIVER_PATH", "PROJ_DATA", "PROJ_LIB",
}

// skippedDrivers reach servers or start other programs.
const skippedDrivers = "HTTP,WMS,WMTS,WCS,WFS,OAPIF,OGCAPI,CSW,DAAS,EEDA,EEDAI,PLMOSAIC,PLSCENES,NGW,STACIT,STACTA," +
	"Carto,AmigoCloud,Elasticsearch,PostgreSQL,PostGISRaster,MySQL,MSSQLSpatial,ODBC,PGeo,OCI,GeoRaster,HANA," +
	"MongoDBv3,OGR_OGDI,GPSBabel,GMLAS,ADBC,GDALG,GTI,TileDB"

// noProxy has a scheme that curl does not know, so any request fails before a socket is opened.
const noProxy = "offline://fuelshed"

var settings = []string{
	"GDAL_SKIP=" + skippedDrivers,
	"GDAL_HTTP_PROXY=" + noProxy, "GDAL_HTTPS_PROXY=" + noProxy, "all_proxy=" + noProxy,
	"CPL_VSIL_CURL_ALLOWED_FILENAME=none", "PROJ_NETWORK=OFF", "GDAL_VRT_ENABLE_PYTHON=NO",
	"CPL_MAX_ERROR_REPORTS=-1", "LC_ALL=C",
	"AAIGRID_DATATYPE=Float64", "OGR_ARC_STEPSIZE=1", "OGR_GEOJSON_MAX_OBJ_SIZE=0", "PG_USE_COPY=YES",
	"OGR_GEOMETRY_ACCEPT_UNCLOSED_RING=YES",
	"OSM_USE_CUSTOM_INDEXING=NO", // which fails on nodes that are not in order, as editors save them
	"OPENBLAS_NUM_THREADS=1",     // Debian's GDAL links it, and its idle threads slow every start
}

// call is one run of a tool.
type call struct {
	program string
	args    []string
	dir     string
	stdin   io.Reader
	// tolerate says which of GDAL's errors do not make the file unreadable.
	tolerate func(message string) bool
}

// stream runs the tool and gives its output to read. GDAL often reports a damaged file and exits 0,
// so any error that it prints fails the call.
func (c call) stream(ctx context.Context, read func(*bufio.Reader) error) error {
	running, stop := context.WithCancel(ctx)
	defer stop()
	cmd := process.Command(running, c.program, c.args...)
	log := &errorLog{tolerate: c.tolerate}
	cmd.Dir, cmd.Stdin, cmd.Stderr, cmd.Env = c.dir, c.stdin, log, environment()
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if errors.Is(err, exec.ErrNotFound) {
		return fmt.Errorf("%s is not installed; install GDAL's tools (apt install gdal-bin, brew install gdal, or on Windows QGIS)", c.program)
	} else if err != nil {
		return fmt.Errorf("start %s: %w", c.program, err)
	}
	readErr := read(bufio.NewReaderSize(stdout, 1<<16))
	cutShort := errors.Is(readErr, io.EOF) || errors.Is(readErr, io.ErrUnexpectedEOF)
	if readErr != nil && !cutShort {
		stop()
	}
	_, _ = io.Copy(io.Discard, stdout)
	waitErr := cmd.Wait()
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case strings.Contains(log.first, noProxy):
		return &problem.Input{
			Cause:  "it refers to something on the network, where layers are never read from",
			Remedy: "save a copy that holds its own data and coordinate system",
		}
	case log.first != "":
		return Unreadable(log.first)
	case readErr != nil && !cutShort:
		return readErr
	case cmd.ProcessState.ExitCode() == 1:
		return Unreadable("it is in no format that GDAL knows")
	case waitErr != nil || cutShort:
		return fmt.Errorf("%s stopped early: %w", c.program, errors.Join(waitErr, readErr))
	}
	return nil
}

func (c call) output(ctx context.Context) (out []byte, err error) {
	err = c.stream(ctx, func(r *bufio.Reader) (readErr error) {
		out, readErr = io.ReadAll(r)
		return readErr
	})
	// On Windows the tools end their lines with CR LF.
	return bytes.ReplaceAll(out, []byte("\r\n"), []byte("\n")), err
}

// Unreadable is the fault of a file that cannot be read to its end.
func Unreadable(detail string) error {
	return &problem.Input{
		Cause:  "the file cannot be read, and may be truncated or damaged (" + detail + ")",
		Remedy: "copy or export it again, with any files that belong beside it",
	}
}

func environment() []string {
	env := append([]string{"CPL_TMPDIR=" + os.TempDir()}, settings...)
	for _, name := range inherited {
		if value, set := os.LookupEnv(name); set {
			env = append(env, name+"="+value)
		}
	}
	return env
}

// errorLog keeps the first error of a tool's standard error, however long that is.
type errorLog struct {
	tolerate func(string) bool
	pending  []byte
	first    string
}

func (l *errorLog) Write(data []byte) (int, error) {
	l.pending = append(l.pending, data...)
	for {
		line, rest, whole := bytes.Cut(l.pending, []byte("\n"))
		if !whole {
			return len(data), nil
		}
		l.pending = rest
		if !bytes.HasPrefix(line, []byte("ERROR ")) {
			continue
		}
		_, message, _ := strings.Cut(strings.ToValidUTF8(string(line), "?"), ": ")
		if (l.tolerate == nil || !l.tolerate(message)) && l.first == "" {
			l.first = fmt.Sprintf("%.300s", strings.TrimRight(message, ". \r"))
		}
	}
}
