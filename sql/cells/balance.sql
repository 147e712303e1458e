-- name: balance
select item, kind, tonnes_per_year from load_balance order by position;

-- name: totals
select coalesce(sum(tonnes_per_year), 0), coalesce(sum(harvestable_tonnes_per_year), 0),
    (select coalesce(sum(tonnes_per_year), 0) from existing_supply_cells),
    (select coalesce(sum(tonnes_per_year), 0) from available_fuel)
from cells;

-- name: harvestable
select fid, harvestable_tonnes_per_year from cells where harvestable_tonnes_per_year > 0 order by fid;

-- name: write_balance
delete from load_balance;

insert into load_balance (item, kind, tonnes_per_year, position)
select * from unnest(@items::text[], @kinds::text[], @tonnes::float8[]) with ordinality;
