-- +goose Up
-- Each schema says which run it shows, and only dynamic SQL can ask them all.
-- The function has the rights of whoever asks, so the view shows no scenario that they could not read anyway.
-- +goose StatementBegin
create function fuelshed.published_plan(name text)
returns table (
    scenario text, currency text, npv double precision, investment double precision, irr double precision,
    plants integer, power_mw double precision, payback_years double precision, lcoe_per_mwh double precision,
    heat_sold_mwh double precision, tonnes_per_year double precision, gap double precision,
    run_id bigint, finished_at timestamptz)
language plpgsql stable as $$
begin
    if exists (select from pg_class c join pg_namespace n on n.oid = c.relnamespace
               where n.nspname = name and c.relname = 'report_portfolio'
                   and has_schema_privilege(n.oid, 'usage') and has_table_privilege(c.oid, 'select')) then
        return query execute format(
            'select scenario, currency, npv, investment, irr, plants, power_mw, payback_years, lcoe_per_mwh,
                 heat_sold_mwh, tonnes_per_year, gap, run_id, finished_at
             from %I.report_portfolio', name);
    end if;
end
$$;
-- +goose StatementEnd
comment on function fuelshed.published_plan is 'A scenario''s row of fuelshed.report_scenarios.';

create view fuelshed.report_scenarios with (security_barrier) as
select plan.* from fuelshed.scenarios s cross join lateral fuelshed.published_plan(s.scenario) plan;
comment on view fuelshed.report_scenarios is
    'The published plan of each scenario that you may read. The columns are those of its report_portfolio, and money is in its own currency.';
