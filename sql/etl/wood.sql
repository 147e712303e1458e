-- name: wood_tonnes
-- Each cell's tonnes: those of the biomass layer, or else its types' hectares times their yields.
select cell_id, value * coalesce(kind.weight, 1)
from fuelshed.layer_cells
left join unnest(@codes::text[], @weights::float8[]) as kind (code, weight) on kind.code = class
where layer_id = @source and (class is null or kind.weight > 0)
order by cell_id, class
