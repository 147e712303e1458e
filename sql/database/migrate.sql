-- name: lock_migrations
-- A transaction's lock, unlike a session's, also holds behind a pooler. The key spells "fuelshed".
set local idle_in_transaction_session_timeout = 0;
set local lock_timeout = 0;
set local statement_timeout = 0;
select pg_advisory_xact_lock(x'6675656c73686564'::bigint);

-- name: applied
select version_id from fuelshed.migrations where version_id > 0 order by version_id

-- name: create_postgis
create extension if not exists postgis with schema public

-- name: create_schema
create schema fuelshed
