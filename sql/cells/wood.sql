-- name: plain_wood
-- With nothing to lay over it, the wood is the biomass layer's tonnes, or else the types' hectares times their yields.
insert into fuelshed.layer_wood (layer_id, cell_id, biomass_type, closed_by, harvest_system, tonnes, road_km)
select @layer, cell_id, coalesce(position, 0), 0, 0, value * coalesce(weight, 1), 0
from fuelshed.layer_cells
left join unnest(@codes::text[], @weights::float8[]) with ordinality as kind (code, weight, position) on kind.code = class
where layer_id = @source and value * case when @by_type::boolean then weight else 1 end > 0;

-- name: losses
-- The usable tonnes of the region that each constraint closes, and that no harvest system takes.
select closed_by, least(harvest_system, 0), sum(tonnes::numeric)::float8 * @usable::float8
from fuelshed.layer_wood
where layer_id = @wood and (closed_by > 0 or harvest_system < 0) and (cell_id in (select fid from cells)) is true
group by 1, 2;

-- name: harvest_systems
delete from harvest_systems;

-- The largest share of a cell comes last, so that a map draws it on top.
insert into harvest_systems (fid, cell_id, harvest_system, tonnes_per_year, share, road_km, cost_per_t, geom)
select row_number() over (order by cell_id, tonnes, system), cell_id, (@systems::text[])[system], tonnes * @usable::float8,
    tonnes / sum(tonnes) over (partition by cell_id order by system rows between unbounded preceding and unbounded following),
    case when system > 0 then road_km end,
    (@costs_per_t::float8[])[system] + (@costs_per_t_km::float8[])[system] * road_km, fuelshed.cell_box(g, cell_id, cell_id)
from (
    select cell_id, greatest(harvest_system, 0) as system, sum(tonnes order by tonnes) as tonnes,
        sum(tonnes * road_km order by tonnes) / sum(tonnes order by tonnes) as road_km
    from fuelshed.layer_wood
    where layer_id = @wood and harvest_system <> 0 and (cell_id in (select fid from cells)) is true
    group by 1, 2
) as lots, grid;

-- name: harvest_totals
select harvest_system, sum(tonnes_per_year), sum(tonnes_per_year * cost_per_t) / sum(tonnes_per_year)
from harvest_systems
where harvest_system is not null and tonnes_per_year > 0
group by harvest_system
order by 2 desc, 1;

-- name: forget
-- With the cells gone, cells/compose takes their terrain from the layers again.
delete from cells;
