-- Turns the layers, a row for each cell and layer, into a row for each cell.
-- Heat value and price are those of the wood that is left, or where none is, of all of it. Wood on no listed type is like the rest of its cell.
create temp table composed on commit drop as
with terrain as (
    select cell_id,
        bool_or(layer_id = @inside) as inside,
        max(value) filter (where layer_id = @environment and class = 'per_t') as environment_per_t,
        max(value) filter (where layer_id = @elevation) as elevation_m,
        max(value) filter (where layer_id = @slope) as slope_deg,
        case when @road::bigint = 0 then 0 else max(value) filter (where layer_id = @road) end as road_km,
        case when @grid::bigint = 0 then 0 else max(value) filter (where layer_id = @grid) end as grid_km
    from fuelshed.layer_cells
    where layer_id in (@inside, @environment, @elevation, @slope, @road, @grid) and not exists (select from cells)
    group by cell_id
    union all
    select fid, true, environment_per_t, elevation_m, slope_deg, road_km, grid_km from cells
), lots as (
    select cell_id, tonnes, closed_by = 0 and harvest_system >= 0 as is_left, biomass_type > 0 as is_typed, harvest_system > 0 as is_taken,
        (@heats::float8[])[biomass_type] as heat, (@prices::float8[])[biomass_type] as price,
        (@costs_per_t::float8[])[harvest_system] + (@costs_per_t_km::float8[])[harvest_system] * road_km as cost,
        (@harvest_kgs::float8[])[harvest_system] as harvest_kg
    from fuelshed.layer_wood
    where layer_id = @wood
    -- Sums come out the same to the last digit, wherever the rows are stored.
    order by cell_id, biomass_type, closed_by, harvest_system, tonnes
), wood as (
    select cell_id, sum(tonnes) as tonnes, sum(tonnes) filter (where is_left) as left_tonnes,
        sum(tonnes * heat) filter (where is_left) / sum(tonnes) filter (where is_left and is_typed) as left_heat,
        sum(tonnes * price) filter (where is_left) / sum(tonnes) filter (where is_left and is_typed) as left_price,
        sum(tonnes * heat) / sum(tonnes) filter (where is_typed) as heat,
        sum(tonnes * price) / sum(tonnes) filter (where is_typed) as price,
        sum(tonnes * cost) / sum(tonnes) filter (where is_taken) as collection_per_t,
        sum(tonnes * harvest_kg) / sum(tonnes) filter (where is_taken) as harvest_kg_per_t
    from lots
    group by cell_id
)
select cell_id, inside is true as inside, coalesce(tonnes, 0) as tonnes, coalesce(left_tonnes, 0) as left_tonnes,
    coalesce(case when left_tonnes > 0 then left_heat else heat end, @heat::float8) as heat,
    coalesce(case when left_tonnes > 0 then left_price else price end, @price::float8) as price,
    coalesce(environment_per_t, @environment_per_t::float8) as environment_per_t,
    elevation_m, slope_deg, road_km, grid_km, collection_per_t, harvest_kg_per_t
from terrain
full join wood using (cell_id);

analyze composed (cell_id, inside);

-- Only the cells that have changed are written.
delete from cells c
where not exists (
    select from composed
    where inside and cell_id = c.fid
        and (tonnes * @usable::float8, left_tonnes * @usable::float8, heat, price, environment_per_t,
            elevation_m, slope_deg, road_km, grid_km, collection_per_t, harvest_kg_per_t)
        is not distinct from (c.tonnes_per_year, c.harvestable_tonnes_per_year, c.heat_gj_per_t, c.purchase_per_t, c.environment_per_t,
            c.elevation_m, c.slope_deg, c.road_km, c.grid_km, c.collection_per_t, c.harvest_kg_per_t));

insert into cells (fid, tonnes_per_year, harvestable_tonnes_per_year, heat_gj_per_t, purchase_per_t, environment_per_t,
    elevation_m, slope_deg, road_km, grid_km, collection_per_t, harvest_kg_per_t, geom)
select cell_id, tonnes * @usable::float8, left_tonnes * @usable::float8, heat, price, environment_per_t,
    elevation_m, slope_deg, road_km, grid_km, collection_per_t, harvest_kg_per_t, fuelshed.cell_box(g, cell_id, cell_id)
from composed, grid
where inside and (cell_id in (select fid from cells)) is not true
order by cell_id;

analyze cells (fid, cell_id, tonnes_per_year, harvestable_tonnes_per_year, geom);

select coalesce(sum(tonnes order by cell_id) filter (where not inside), 0) as outside_region,
    coalesce(sum(tonnes order by cell_id) filter (where inside), 0) as in_region,
    count(*) filter (where inside and tonnes > 0 and road_km is null) as without_road_km,
    array(select unnest(@codes::text[]) except select class from fuelshed.layer_cells where layer_id = @biomass_type order by 1) as absent_codes
from composed;
