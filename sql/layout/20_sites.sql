create table if not exists harvest_mask (
    fid integer primary key,
    geom geometry(MultiPolygon) not null
);

create table if not exists siting_mask (
    fid integer primary key,
    geom geometry(MultiPolygon) not null
);

create table if not exists candidates (
    fid integer primary key,
    site text not null unique,
    cell_id integer not null,
    road_km double precision not null,
    grid_km double precision not null,
    consumer text,
    consumer_km double precision,
    consumer_demand_mwh double precision,
    building_tax_rate double precision,
    environment_per_site double precision,
    reach_cells integer not null default 0,
    contested_cells integer not null default 0,
    reach_tonnes_per_year double precision not null default 0,
    standalone_npv double precision,
    standalone_type text,
    chosen boolean not null default false,
    geom geometry(Point) not null
);

create table if not exists rejected_candidates (
    fid integer primary key,
    site text not null,
    reason text not null,
    geom geometry(Point) not null
);

create table if not exists candidate_funnel (
    position integer primary key,
    filter text not null,
    remaining integer not null
);

create table if not exists reach_sets (
    site text primary key,
    cells int4multirange not null,
    contested int4multirange not null,
    haul_km real[],
    charged_km real[]
);

alter table reach_sets add column if not exists road_runs int4range[];
comment on column reach_sets.road_runs is 'With hauls by road: all cells in reach, with fuel or without, as runs of ids within rows.';

create or replace view reach as
select s.site, cell_id, cell_id <@ s.contested as contested
from reach_sets s
cross join lateral unnest(s.cells) as run
cross join lateral generate_series(lower(run), upper(run) - 1) as cell_id;

create table if not exists max_supply_areas (
    fid integer primary key,
    site text not null,
    tonnes_per_year double precision not null,
    geom geometry(MultiPolygon) not null
);

create table if not exists supply_overlaps (
    fid integer primary key,
    min_sites integer not null,
    max_sites integer not null,
    geom geometry(MultiPolygon) not null
);
