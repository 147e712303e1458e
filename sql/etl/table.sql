-- name: table_session
-- Values must read the same as text whatever the server's defaults.
select set_config('datestyle', 'ISO', true), set_config('timezone', 'UTC', true), set_config('extra_float_digits', '1', true)

-- name: table_find
-- The table or view that a name means: as SQL would read it, or else by exact spelling.
select format('%I.%I', nspname, relname), c.oid::bigint, has_table_privilege(c.oid, 'select') and has_schema_privilege(n.oid, 'usage'),
       coalesce((select string_agg(format('source.%I', attname), ', ' order by array_position(indkey, attnum))
                 from pg_index join pg_attribute on attrelid = indrelid and attnum = any (indkey)
                 where indrelid = c.oid and indisprimary), '')
from pg_class c
join pg_namespace n on n.oid = relnamespace
cross join lateral (values (1, @schema::text, @name::text), (2, @exact_schema::text, @exact_name::text)) asked (rank, schema, name)
where relkind in ('r', 'p', 'v', 'm', 'f') and relname = asked.name
  and (nspname = asked.schema or asked.schema = '' and pg_table_is_visible(c.oid))
order by rank
limit 1

-- name: table_columns
select attname::text, coalesce(base.typname, own.typname)::text, own.typcategory = 'N'
from pg_attribute
join pg_type own on own.oid = atttypid
left join pg_type base on base.oid = own.typbasetype
where attrelid = @oid::bigint::oid and attnum > 0 and not attisdropped
order by attnum

-- name: table_srids
select coalesce(array_agg(distinct st_srid(source.{column})), '{}') from {table} source where source.{column} is not null

-- name: table_fingerprint
-- A sum of the rows' hashes, which does not depend on their order. Braces stand for quoted identifiers.
select count(*) || ' ' || coalesce(sum(('x' || left(md5(row(source.*)::text), 16))::bit(64)::bigint), 0)
from {table} source

-- name: table_features
-- $1 is the longest edge, in the table's own units. If they are degrees ($2), a shape wider than $3 may cross the antimeridian, and stays whole.
select array[{fields}]::text[],
       (select st_asbinary(case when $2::boolean and st_xmax(flat) - st_xmin(flat) > $3::integer then flat else st_segmentize(flat, $1::float8) end)
        from (select st_force2d(st_forcesfs(st_curvetoline({geometry}, 90))) as flat offset 0) plain)
from {table} source
where {near}
{order}

-- name: table_near
-- The box around the rows that meet a condition, and whether any row does not.
select st_xmin(box), st_ymin(box), st_xmax(box), st_ymax(box), exists (select from {table} source where not ({near}) and not st_isempty({geometry}))
from (select st_extent({geometry}) as box from {table} source where {near}) found
where box is not null

-- name: table_reproject
select st_asbinary(st_transform(st_geomfromwkb(wkb), @crs::text, @srid::integer))
from unnest(@shapes::bytea[]) with ordinality shape (wkb, position)
order by position

-- name: table_tiles
select tile.upperleftx, tile.upperlefty, tile.scalex, tile.scaley, tile.skewx, tile.skewy, tile.width, tile.height, tile.numbands
from {table} source, st_metadata(source.{column}) tile
where tile.width > 0 and tile.height > 0

-- name: table_pixels
-- Each tile's band as stored, with the value that stands for no data.
select st_upperleftx(source.{column}), st_upperlefty(source.{column}), st_width(source.{column}),
       st_bandnodatavalue(source.{column}, $1::integer), st_dumpvalues(source.{column}, $1::integer, false)
from {table} source
where st_width(source.{column}) > 0 and st_height(source.{column}) > 0
