package etl

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/fuelshed/fuelshed/etl/internal/gdal"
	"github.com/fuelshed/fuelshed/internal/base/problem"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/grid"
)

const maxDistortion = 0.01

// SRID is the number in PostGIS of a grid's system, which must be projected and in metres.
func (l Loader) SRID(ctx context.Context, crs string) (int, error) {
	type system struct {
		SRID     int
		InMetres bool
	}
	var found []system
	if parsed, err := gdal.ParseCRS(crs); err == nil {
		authority, code, _ := strings.Cut(string(parsed), ":")
		err := l.exclusively(ctx, func(tx pgx.Tx) (err error) {
			found, err = script.Rows[system](ctx, tx, "etl/crs_by_code", script.Args{"authority": authority, "code": code})
			return err
		})
		if err != nil {
			return 0, err
		}
	}
	fault := &problem.Input{Place: "grid.crs", Remedy: `give the code of a projected system in metres, such as the region's UTM zone ("EPSG:32718")`}
	switch {
	case len(found) == 0:
		fault.Cause = fmt.Sprintf("%.80q is not a code that PostGIS knows", crs)
	case !found[0].InMetres:
		fault.Cause = crs + " is not projected in metres"
	default:
		return found[0].SRID, nil
	}
	return 0, fault
}

// CheckDistortion refuses a system in which some distance within area is more than 1% from the true one.
func (l Loader) CheckDistortion(ctx context.Context, srid int, area grid.Bounds) error {
	type measure struct{ Distortion, Longitude, Latitude float64 }
	var found measure
	err := l.exclusively(ctx, func(tx pgx.Tx) (err error) {
		found, err = script.Row[measure](ctx, tx, "etl/distortion", script.Args{
			"srid": srid, "xmin": area.XMin, "ymin": area.YMin, "xmax": area.XMax, "ymax": area.YMax,
		})
		return err
	})
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && strings.HasPrefix(refusal.Message, "transform") {
		return &problem.Input{
			Place: "grid.crs", Cause: "the grid lies beyond the part of the earth that this system maps",
			Remedy: "check grid.crs against grid.bounds, or against the region",
		}
	}
	if err != nil || found.Distortion <= maxDistortion {
		return err
	}
	return &problem.Input{
		Place: "grid.crs",
		Cause: fmt.Sprintf("this system distorts distances by up to %.1f%% around latitude %.1f, longitude %.1f, and the limit is %.0f%%",
			math.Ceil(found.Distortion*1000)/10, found.Latitude, found.Longitude, maxDistortion*100),
		Remedy: fmt.Sprintf(`use one made for the region, such as its UTM zone ("EPSG:%d") or the national grid`, grid.UTM(found.Longitude, found.Latitude)),
	}
}
