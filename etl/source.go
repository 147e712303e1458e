package etl

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"github.com/fuelshed/fuelshed/etl/internal/dbtable"
	"github.com/fuelshed/fuelshed/etl/internal/files"
	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/etl/internal/raster"
	"github.com/fuelshed/fuelshed/etl/internal/vector"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/scenario"
)

// source is an open layer: features, or else a raster.
type source struct {
	target   vector.Target
	features *vector.Set
	// band opens one band of the raster, counted from 1, or with 0 the only one.
	band func(number int) (*raster.Raster, error)
	// opened lists the bands that have been.
	opened *[]*raster.Raster
	// files names those that were read.
	files []string
}

// opener opens one layer.
type opener struct {
	source
	layer scenario.Layer
	// grid is nil while the layer is read to find the grid's extent.
	grid    *grid.Grid
	scratch string
	// openRaster opens a band as the source stores it, before the scenario's factor.
	openRaster func(number int) (*raster.Raster, error)
	// hasAttributes is true of a raster that may have an attribute table, whose texts classes numbers.
	hasAttributes bool
	classes       *raster.Classes
	joinWarnings  []string
}

// withSource opens a layer for as long as use runs.
func (l Loader) withSource(ctx context.Context, layer scenario.Layer, srid int, g *grid.Grid, use func(source) error) error {
	return labelled(layer, func() error {
		l, done, err := l.Keeping()
		if err != nil {
			return err
		}
		defer done()
		scratch, err := os.MkdirTemp(l.kept.scratch, "layer")
		if err != nil {
			return err
		}
		defer os.RemoveAll(scratch)
		o := &opener{source: source{target: vector.Target{SRID: srid, Spool: &l.kept.spool}, opened: new([]*raster.Raster)}, layer: layer, classes: new(raster.Classes), grid: g, scratch: scratch}
		if g != nil {
			o.target.Area = new(g.Bounds())
		}
		if o.target.CRS, err = l.system(ctx, srid); err != nil {
			return err
		}
		if err = o.open(ctx, l); err == nil {
			err = use(o.source)
		}
		return cmp.Or(l.kept.spool.Err(), err)
	})
}

func (o *opener) open(ctx context.Context, l Loader) (err error) {
	if o.layer.Join != nil {
		if o.target.Joined, err = o.readJoined(ctx); err != nil {
			return inJoined(o.layer, err)
		}
	}
	if o.layer.Table != "" {
		err = o.openTable(ctx, l)
	} else {
		err = o.openFiles(ctx, l.kept)
	}
	if err != nil {
		return err
	}
	if o.band = o.openBand; o.features != nil {
		o.features.FileWarnings = append(o.features.FileWarnings, o.joinWarnings...)
	}
	return o.checkKeys()
}

// openBand gives a band's values in the layer's unit.
func (o *opener) openBand(number int) (*raster.Raster, error) {
	r, err := o.openRaster(number)
	if err != nil {
		return nil, err
	}
	factor, warning, err := toLayersUnit(o.layer, r)
	r.Warn(warning)
	if r.VerticalUnit != "" && math.Abs(parseUnit(r.VerticalUnit).size/parseUnit(r.Unit).size-1) > 1e-3 && o.layer.Unit == "" {
		r.Warn(fmt.Sprintf("its band is in %q and its vertical system in %q; the band's was used, so set unit if that is wrong", r.Unit, r.VerticalUnit))
	}
	r.Scale, r.Offset, *o.opened = r.Scale*factor, r.Offset*factor, append(*o.opened, r)
	return r, err
}

func (o *opener) openTable(ctx context.Context, l Loader) error {
	return dbtable.Read(ctx, l.Pool, o.layer.Table, func(table *dbtable.Table) error {
		column, err := table.Spatial(o.layer.Layer)
		if err != nil {
			return err
		}
		if column == nil || column.Type != "raster" {
			o.features, err = vector.FromTable(ctx, table, column, o.layer, o.target)
			return err
		}
		o.setRaster(func(layer scenario.Layer) (r *raster.Raster, err error) {
			err = dbtable.Read(ctx, l.Pool, layer.Table, func(table *dbtable.Table) error {
				r, err = raster.FromTable(ctx, table, *column, layer, o.scratch)
				return err
			})
			return r, err
		})
		return nil
	})
}

func (o *opener) setRaster(open func(scenario.Layer) (*raster.Raster, error)) {
	o.openRaster = func(number int) (*raster.Raster, error) {
		layer := o.layer
		layer.Band = number
		r, err := open(layer)
		if err != nil {
			return nil, err
		}
		r.NoData, r.NoDataStated = append(r.NoData, layer.NoDataValues()...), len(layer.NoDataValues()) > 0
		return r, nil
	}
}

func (o *opener) openFile(ctx context.Context) error {
	// This also refuses a VRT that leads to the network, before GDAL sees it.
	if _, err := files.Members(o.layer.AbsPath); err != nil {
		return err
	}
	form, err := formOf(o.layer.AbsPath)
	if err != nil {
		return err
	}
	if form == files.Tabular {
		if err := o.openTabular(ctx); !problem.IsInput(err) || !hasWKTColumn(o.layer) {
			return err
		}
		form = files.Vector
	}
	file := gdal.Dataset{Dir: filepath.Dir(o.layer.AbsPath)}
	var guessed string
	if file.Name, guessed, err = files.AsUTF8(o.layer.AbsPath, o.layer.Encoding, o.scratch); err != nil {
		return err
	}
	plain := func(path string) (string, error) { return o.plainEsri(ctx, path) }
	if file.Name, err = files.ReplaceVRTSources(file, o.scratch, plain); err != nil {
		return err
	}
	if err := files.CheckShapefile(file.Name); err != nil {
		return err
	}
	var listed []gdal.LayerInfo
	switch form {
	case files.Vector:
		listed, err = file.DescribeLayers(ctx)
	case files.Either:
		form, listed, err = o.probe(ctx, file)
	}
	switch {
	case err != nil:
	case form == files.Raster:
		o.setRaster(func(layer scenario.Layer) (*raster.Raster, error) {
			return raster.FromFile(ctx, file, layer, o.classes)
		})
		o.hasAttributes = true
	case !o.layer.Role.TakesVector():
		err = wrongForm("features", "a raster")
	default:
		o.features, err = vector.FromFile(ctx, file, listed, o.layer, o.target, guessed)
	}
	return err
}

func wrongForm(found, needed string) error {
	return &problem.Input{Cause: fmt.Sprintf("it holds %s, but this layer must be %s", found, needed), Remedy: "check the path, and which layer it is given for"}
}

// checkKeys refuses a key that the source would ignore, since whoever set it expects it to count.
func (o *opener) checkKeys() error {
	layer, found := o.layer, "features"
	ignored := map[string]bool{"band": layer.Band != 0, "site_band": layer.SiteBand != 0, "values": layer.Values != nil}
	remedy := "pick features with where, and their values with field"
	switch {
	case o.features != nil && !layer.Role.TakesVector():
		return wrongForm(found, "a raster")
	case o.features == nil && !layer.Role.TakesRaster():
		return wrongForm("a raster", "features")
	case o.features == nil:
		found, remedy = "a raster", "pick a raster's band with band, and a mask's pixels with values"
		ignored = map[string]bool{
			"where": layer.Where != "", "field": layer.Field != "" && !o.hasAttributes, "site_field": layer.SiteField != "",
			"join": layer.Join != nil, "area_km2_field": layer.AreaKM2Field != "",
		}
	}
	for _, key := range []string{"band", "site_band", "values", "where", "field", "site_field", "join", "area_km2_field"} {
		if ignored[key] {
			return &problem.Input{Cause: fmt.Sprintf("it holds %s, on which %s has no effect", found, key), Remedy: "remove that key; " + remedy}
		}
	}
	return nil
}
