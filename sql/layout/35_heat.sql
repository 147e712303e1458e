alter table consumers add column if not exists network text;
comment on column consumers.network is 'The heat network that it belongs to.';

create table if not exists heat_networks (
    fid integer primary key,
    network text not null unique,
    consumers integer not null,
    demand_mwh_per_year double precision,
    sold_mwh_per_year double precision not null default 0,
    geom geometry(MultiPolygon) not null
);
comment on table heat_networks is 'The buyers of heat: each is one consumer, or several that layers.consumers.link_m joins. A point or a line is widened by 0.1 m.';
comment on column heat_networks.network is 'Unique name: that of its largest consumer.';
comment on column heat_networks.consumers is 'How many consumers it joins.';
comment on column heat_networks.demand_mwh_per_year is 'The most heat that all plants together may sell it; NULL where there is no limit.';
comment on column heat_networks.sold_mwh_per_year is 'The heat that the published plan sells it.';

create table if not exists heat_pipes (
    fid integer primary key,
    site text not null unique,
    network text not null,
    length_km double precision not null,
    sold_mwh_per_year double precision not null,
    geom geometry(LineString) not null
);
comment on table heat_pipes is 'The pipe of each plant that sells heat: a straight line to the nearest consumer of its network.';
comment on column heat_pipes.network is 'The buyer, as in heat_networks.';
comment on column heat_pipes.length_km is '0 for a plant that stands on a consumer. Its line is then drawn 1 mm long.';
comment on column heat_pipes.sold_mwh_per_year is 'The heat that the plant sells.';
