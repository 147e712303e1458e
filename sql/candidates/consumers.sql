-- Each candidate's nearest consumer. Of several as near, the one that takes the most.
-- Consumers are cut into pieces small enough for their boxes to guide the search.
create temp table pieces on commit drop as
select feature_id, ST_Subdivide(part.geom, 512) as geom
from fuelshed.layer_features f, ST_Dump(f.geom) as part
where layer_id = @consumer_features;

create index on pieces using gist (geom);

analyze pieces;

update candidates site
set (consumer, consumer_km, consumer_demand_mwh) = (
    select c.consumer, nearest.metres / 1000, c.demand_mwh_per_year
    from (select p.geom <-> site.geom as metres from pieces p order by p.geom <-> site.geom limit 1) as nearest
    join pieces p on ST_DWithin(p.geom, site.geom, nearest.metres + 0.001)
    join consumers c on c.fid = p.feature_id
    order by c.demand_mwh_per_year desc nulls first, c.consumer collate "C"
    limit 1);
