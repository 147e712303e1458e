-- Coordinates and distances hardly compress, and trying takes longer than storing them.
alter table constraints alter geom set storage external;
alter table max_supply_areas alter geom set storage external;
alter table reach_sets alter haul_km set storage external, alter charged_km set storage external,
    alter cells set storage external, alter contested set storage external, alter road_runs set storage external;
