drop table if exists pg_temp.fuel_rows, pg_temp.discs, pg_temp.claims, pg_temp.hauls;
