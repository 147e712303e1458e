-- +goose Up
alter table fuelshed.layers
    drop constraint layers_scenario_key_key,
    add column owner name not null default current_user,
    add column content bytea;
create index on fuelshed.layers (fingerprint);
comment on table fuelshed.layers is 'Layers as loaded, and layers derived from them. None changes once written, and each is kept while a scenario uses it.';
comment on column fuelshed.layers.scenario is 'The scenario that made it. Others of the same owner may use it too.';
comment on column fuelshed.layers.content is 'What only the program reads, such as a network of roads.';

create table fuelshed.layer_uses (
    scenario text not null,
    key text not null,
    layer_id bigint not null references fuelshed.layers on delete cascade,
    primary key (scenario, key)
);
create index on fuelshed.layer_uses (layer_id);
comment on table fuelshed.layer_uses is 'The layers of each scenario.';

insert into fuelshed.layer_uses (scenario, key, layer_id) select scenario, key, layer_id from fuelshed.layers;

create table fuelshed.layer_places (
    layer_id bigint not null,
    probe integer not null,
    name text,
    cell_id integer,
    failed text,
    road_km double precision not null,
    grid_km double precision not null,
    consumer_km double precision,
    tax_rate double precision,
    compensation double precision,
    geom geometry not null
);
create index on fuelshed.layer_places (layer_id);
comment on table fuelshed.layer_places is 'Places before thinning: the cell centres that pass the siting filters, or all of a planner''s sites with the filter that each fails.';

-- Only areas are searched by place. Coordinates hardly compress, and trying takes longer than storing them.
drop index fuelshed.layer_features_geom_idx;
create index layer_features_areas on fuelshed.layer_features using gist (geom) where ST_Dimension(geom) = 2;
alter table fuelshed.layer_features alter geom set storage external;
alter table fuelshed.layers alter content set storage external;
