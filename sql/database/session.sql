-- name: inspect
-- What Open must know of a server before it uses it.
select current_setting('server_version_num')::integer,
       current_database()::text,
       current_user::text,
       (select extnamespace::regnamespace::text from pg_extension where extname = 'postgis'),
       coalesce((select extversion from pg_extension where extname = 'postgis'), ''),
       to_regtype('geometry') is not null,
       to_regnamespace('fuelshed') is not null,
       exists (select from pg_class
               where relnamespace = to_regnamespace('fuelshed') and relname = 'migrations')

-- name: append_search_path
select set_config('search_path', concat_ws(', ', nullif(current_setting('search_path'), ''), $1::text), false)

-- name: use_scenario
select set_config('search_path', quote_ident($1) || ', ' || extnamespace::regnamespace::text, true),
       -- PostGIS's high cost estimates set off compilations that take longer than the queries.
       set_config('jit', 'off', true),
       -- The transaction is idle while the solver works.
       set_config('idle_in_transaction_session_timeout', '0', true),
       -- Free the scenario soon after its client is killed, or its client's machine is lost.
       set_config('client_connection_check_interval', case when version() like '%linux%' then '1s' else '0' end, true),
       set_config('tcp_keepalives_idle', '60', true),
       set_config('tcp_keepalives_interval', '10', true)
from pg_extension
where extname = 'postgis'

-- name: reader_grants
-- The statements that let role $2, if there is one, read scenario $1.
-- What other roles made in the schema is theirs to share: granting it would fail, and the publication with it.
select concat_ws('; ', format('grant usage on schema %I to %I', $1::text, reader.rolname), (
    select string_agg(format('grant select on %I.%I to %I', $1::text, relname, reader.rolname), '; ')
    from pg_class
    where relnamespace = to_regnamespace(quote_ident($1::text)) and relkind in ('r', 'p', 'v', 'm')
        and pg_has_role(relowner, 'usage') and not has_table_privilege(reader.oid, pg_class.oid, 'select')))
from pg_roles as reader
where reader.rolname::text = $2
