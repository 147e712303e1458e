package spatial

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"

	"github.com/fuelshed/fuelshed/internal/db/bulk"
	"github.com/fuelshed/fuelshed/internal/db/script"
	"github.com/fuelshed/fuelshed/internal/model/grid"
	"github.com/fuelshed/fuelshed/internal/model/study"
)

// ReadStudy streams out the cells and the sets of the scenario that is first on tx's search path.
func ReadStudy(ctx context.Context, tx pgx.Tx) (*study.Study, error) {
	g, err := script.Row[grid.Grid](ctx, tx, "study/publication", nil)
	if err != nil {
		return nil, err
	}
	s := &study.Study{Grid: g}
	if s.Mills, s.Harvestable, err = readMills(ctx, tx, g, "study/mills", nil); err != nil {
		return nil, err
	}
	if s.Networks, err = readNetworks(ctx, tx); err != nil {
		return nil, err
	}
	indexOf := make([]int32, g.Cells())
	err = script.Each(ctx, tx, "study/cells", nil, func(row pgx.CollectableRow) error {
		var cell study.Cell
		fuel := &cell.Fuel
		if err := row.Scan(&cell.ID, &fuel.TonnesPerYear, &fuel.HeatGJPerT, &fuel.PurchasePerT, &fuel.EnvironmentPerT, &fuel.RoadKM,
			&fuel.CollectionPerT, &fuel.HarvestKgPerT); err != nil {
			return err
		}
		cell.X, cell.Y = g.Centre(cell.ID)
		indexOf[cell.ID] = int32(len(s.Cells))
		s.Cells = append(s.Cells, cell)
		return nil
	})
	if err != nil {
		return nil, err
	}
	err = script.Each(ctx, tx, "study/sites", nil, func(row pgx.CollectableRow) error {
		site, err := scanSite(row, s.Cells, indexOf)
		s.Sites = append(s.Sites, site)
		return err
	})
	return s, err
}

func scanSite(row pgx.CollectableRow, cells []study.Cell, indexOf []int32) (site study.Site, err error) {
	var size int
	place := &site.Place
	err = row.Scan(&site.Name, &site.CellID, &site.X, &site.Y, &place.RoadKM, &place.GridKM,
		&place.BuildingTaxRate, &place.EnvironmentPerSite, &size, nil, nil, nil)
	if err != nil {
		return site, err
	}
	raw := row.RawValues()
	runs, haulKM, chargedKM := raw[len(raw)-3], raw[len(raw)-2], raw[len(raw)-1]
	site.HaulKM = bulk.Reals(haulKM)
	if site.ChargedKM = site.HaulKM; chargedKM != nil {
		site.ChargedKM = bulk.Reals(chargedKM)
	}
	site.Cells = make([]int32, 0, size)
	for first, end := range bulk.Ranges(runs) {
		for cellID := first; cellID < end; cellID++ {
			if cells[indexOf[cellID]].ID != cellID {
				return site, fmt.Errorf("internal error: site %s reaches cell %d, which has no fuel", site.Name, cellID)
			}
			site.Cells = append(site.Cells, indexOf[cellID])
		}
	}
	if site.HaulKM != nil && len(site.HaulKM) != len(site.Cells) {
		return site, fmt.Errorf("internal error: site %s has %d hauls for %d cells", site.Name, len(site.HaulKM), len(site.Cells))
	}
	return site, nil
}
