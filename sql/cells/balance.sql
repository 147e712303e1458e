-- name: balance
select item, kind, tonnes_per_year from load_balance order by position;

-- name: totals
-- The order makes the sums the same to the last digit, whichever cells were written again.
select coalesce(sum(tonnes_per_year), 0), coalesce(sum(harvestable_tonnes_per_year), 0),
    (select coalesce(sum(tonnes_per_year order by fid), 0) from existing_supply_cells),
    (select coalesce(sum(tonnes_per_year order by cell_id), 0) from available_fuel)
from (select tonnes_per_year, harvestable_tonnes_per_year from cells order by fid) as in_order;

-- name: harvestable
select fid, harvestable_tonnes_per_year from cells where harvestable_tonnes_per_year > 0 order by fid;

-- name: write_balance
delete from load_balance;

insert into load_balance (item, kind, tonnes_per_year, position)
select * from unnest(@items::text[], @kinds::text[], @tonnes::float8[]) with ordinality;
