-- +goose Up
-- From version 17, PostgreSQL fills a materialized view or an index with only pg_catalog on the search path,
-- so a function must name PostGIS's schema. Giving it a search path of its own would stop it being inlined.
-- +goose StatementBegin
do $$
declare
    postgis text := (select extnamespace::regnamespace::text from pg_extension where extname = 'postgis');
    name text;
begin
    foreach name in array array['cell_centre', 'cell_box', 'cells_under', 'dissolve', 'place_name', 'named_places'] loop
        execute regexp_replace(pg_get_functiondef(('fuelshed.' || name)::regproc),
            '(?<=[ (])ST_', replace(postgis, '\', '\\') || '.ST_', 'g');
    end loop;
end
$$;
-- +goose StatementEnd
