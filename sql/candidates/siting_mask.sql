delete from siting_mask;

insert into siting_mask (fid, geom)
select row_number() over (), ST_Multi(part.geom)
from grid,
    ST_Dump(fuelshed.dissolve(g, (select range_agg(int4range(cell_id, cell_id + 1)) from judged where failed is null))) as part;

drop view probes, readings;
