-- name: networks
-- Publishes the consumers, and joins into networks those within @link_m of each other, directly or through others.
drop table if exists pg_temp.members, pg_temp.named_consumers;

-- A new layer has no statistics, and without these the join below would name every consumer again for each one.
create temp table named_consumers on commit drop as
select * from fuelshed.named_places(@source);

alter table named_consumers add primary key (feature_id);

analyze named_consumers;

create temp table members on commit drop as
select feature_id, place.name as consumer, nullif(btrim(f.name), '') as given_name, f.value * @usable_fraction::float8 as demand_mwh,
    place.geom as point, f.geom,
    case when @link_m::float8 is null then feature_id else ST_ClusterDBSCAN(f.geom, coalesce(@link_m::float8, 0), 1) over () end as cluster
from named_consumers as place
join fuelshed.layer_features f using (feature_id)
where f.layer_id = @source;

analyze members;

delete from consumers;

-- A network is named after its largest consumer. The zones of one town often share a name, which named_places
-- has made unique with coordinates; the network goes without those if nothing else has that name.
with largest as (
    select distinct on (cluster) cluster, consumer, given_name
    from members
    order by cluster, demand_mwh desc, consumer collate "C"
), names as (
    select cluster,
        case when count(*) over (partition by given_name) = 1 and given_name not in (select consumer from members)
            then given_name else consumer end as network
    from largest
)
insert into consumers (fid, consumer, demand_mwh_per_year, geom, network)
select feature_id, consumer, demand_mwh, point, network from members join names using (cluster);

delete from heat_networks;

insert into heat_networks (fid, network, consumers, demand_mwh_per_year, geom)
select row_number() over (order by network collate "C"), network, count(*), sum(demand_mwh order by feature_id),
    ST_Multi(ST_Union(case when ST_Dimension(m.geom) = 2 then m.geom else ST_Buffer(m.geom, 0.1, 1) end))
from members m
join consumers c on c.fid = m.feature_id
group by network;

analyze consumers, heat_networks;

-- name: touching
-- Counts the members (heat/networks) that touch another.
create index on members using gist (geom);

select count(*)
from members a
where exists (select from members b where b.feature_id <> a.feature_id and ST_Intersects(a.geom, b.geom));

-- name: footprints
-- Each point, line and polygon of each network. A schema of release 0.1.0 has no networks: there, each consumer is one.
with members as (
    select network_name, c.fid, f.geom,
        sum(c.demand_mwh_per_year) over (partition by network_name order by c.fid rows between unbounded preceding and unbounded following) as demand_mwh
    from consumers c
    cross join coalesce(to_jsonb(c) ->> 'network', c.consumer) as network_name
    join fuelshed.layer_features f on f.feature_id = c.fid
    where f.layer_id = (select layer_id from fuelshed.layer_uses where scenario = current_schema() and key = 'layers.consumers')
)
select network_name, demand_mwh, ST_AsBinary(part.geom)
from members, ST_Dump(geom) as part
order by network_name collate "C", fid;

-- name: show
-- Draws the pipes of the published plants, and adds up what each network is sold.
insert into heat_pipes (fid, site, network, length_km, sold_mwh_per_year, geom)
select p.fid, p.site, p.consumer, ST_Length(pipe) / 1000, p.heat_sold_mwh,
    -- A line of no length is not valid.
    case when ST_Length(pipe) > 0 then pipe else ST_MakeLine(p.geom, ST_Translate(p.geom, 0.001, 0)) end
from plants p
cross join lateral (
    select ST_ShortestLine(p.geom, f.geom) as pipe
    from consumers c
    join fuelshed.layer_features f on f.layer_id = @consumers and f.feature_id = c.fid
    where c.network = p.consumer
    order by ST_Distance(p.geom, f.geom), c.fid
    limit 1
) as nearest;

update heat_networks
set sold_mwh_per_year = sold.mwh
from (select network, sum(sold_mwh_per_year) as mwh from heat_pipes group by network) as sold
where sold.network = heat_networks.network;
