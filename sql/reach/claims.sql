-- One sweep over the ends of the discs' runs finds the runs that 2 to 3 sites reach, 4 to 7, and so on.
-- An end is twice its cell id, plus 1 if it closes a run: one small key sorts fastest.
drop table if exists pg_temp.claims;

create temp table claims on commit drop as
select int4range(cell_id, next_id) as run, ((sites + 1 - opens) / (2 - opens))::integer as min_sites
from (
    select mark / 2 as cell_id, lead(mark / 2) over (order by mark, position) as next_id, sites, 1 - mark % 2 as opens
    from (
        select mark, row_number() over by_id as position, sum(1 - mark % 2 * 2) over by_id as sites
        from (select lower(run) * 2 from discs union all select upper(run) * 2 + 1 from discs) as ends (mark)
        window by_id as (order by mark rows unbounded preceding)
    ) as swept
    -- The class changes where the count rises to a power of two, or falls from one.
    where (sites + mark % 2) & (sites + mark % 2 - 1) = 0
) as changes
where sites > 1 and next_id > cell_id;
