-- name: add_limits
insert into fuelshed.run_limits (run_id, key, kind, description, value, used, binding, next_value, worth_at_least, worth_at_most, position)
select @run, *
from unnest(@keys::text[], @kinds::text[], @descriptions::text[], @values::float8[], @used::float8[], @binding::boolean[],
    @next_values::float8[], @worth_at_least::float8[], @worth_at_most::float8[]) with ordinality;

-- name: add_regrets
insert into site_regret (fid, site, at_least, at_most, plant_type, chosen, geom)
select c.fid, site, r.at_least, r.at_most, r.plant_type, c.chosen, c.geom
from unnest(@sites::text[], @at_least::float8[], @at_most::float8[], @plant_types::text[]) as r (site, at_least, at_most, plant_type)
join candidates c using (site);

-- name: add_replacement
insert into fuelshed.run_replacement_costs (run_id, site, npv_given_up, at_least, verdict, new_sites)
values (@run, @site, @at_most, @at_least, @verdict, coalesce(@new_sites::text[], '{}'));

-- name: add_price_limits
update supply_cells s
set max_purchase_per_t = p.purchase_per_t, max_premium_per_t = p.premium_per_t
from unnest(@cells::integer[], @purchases_per_t::float8[], @premiums_per_t::float8[]) as p (cell_id, purchase_per_t, premium_per_t)
where p.cell_id = s.cell_id;
