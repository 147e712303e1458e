-- +goose Up
create table fuelshed.layer_wood (
    layer_id bigint not null,
    cell_id integer not null,
    biomass_type integer not null,
    closed_by integer not null,
    harvest_system integer not null,
    tonnes double precision not null,
    road_km double precision not null
);
create index on fuelshed.layer_wood (layer_id);
comment on table fuelshed.layer_wood is 'The wood of each cell, by its type and by what becomes of it.';
comment on column fuelshed.layer_wood.biomass_type is 'Position in [[biomass_types]], from 1; 0 on ground of no listed type.';
comment on column fuelshed.layer_wood.closed_by is 'Position among the constraints that forbid harvest, from 1; 0 on open ground.';
comment on column fuelshed.layer_wood.harvest_system is 'Position in [[harvest_systems]], from 1; 0 where none is chosen, -1 where none can work, -2 where data is missing.';
comment on column fuelshed.layer_wood.road_km is 'Mean distance from the wood that a harvest system takes to a road.';
