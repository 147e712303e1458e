alter table cells
    add column if not exists collection_per_t double precision,
    add column if not exists harvest_kg_per_t double precision;
comment on column cells.collection_per_t is 'Mean cost of the harvest systems that take the cell''s wood; NULL without them.';
comment on column cells.harvest_kg_per_t is 'Mean CO2e of those systems; NULL without them.';

create table if not exists harvest_systems (
    fid integer primary key,
    cell_id integer not null,
    harvest_system text,
    tonnes_per_year double precision not null,
    share double precision not null,
    road_km double precision,
    cost_per_t double precision,
    geom geometry(Polygon) not null
);
comment on table harvest_systems is 'The wood of each cell, outside the constraints, by the harvest system that takes it. Empty without [[harvest_systems]].';
comment on column harvest_systems.harvest_system is 'Name in [[harvest_systems]]; NULL for the wood that none can work.';
comment on column harvest_systems.tonnes_per_year is 'Usable wood.';
comment on column harvest_systems.share is 'Share of the cell''s wood outside the constraints.';
comment on column harvest_systems.road_km is 'Mean distance from this wood to a road.';
comment on column harvest_systems.cost_per_t is 'Mean cost of bringing it to the road.';
