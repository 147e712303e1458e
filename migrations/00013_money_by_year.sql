-- +goose Up
create table fuelshed.run_years (
    run_id bigint not null,
    site text not null,
    year integer not null,
    investment double precision not null,
    revenue double precision not null,
    expenses double precision not null,
    tax double precision not null,
    cash_flow double precision not null,
    discounted_cash_flow double precision not null,
    grant_received double precision not null default 0,
    salvage double precision not null default 0,
    credits double precision not null default 0,
    ebitda double precision not null,
    depreciation double precision not null,
    loan_drawn double precision not null default 0,
    debt_service double precision not null default 0,
    interest double precision not null default 0,
    debt_balance double precision not null default 0,
    reserves double precision not null default 0,
    equity_cash_flow double precision not null,
    dscr double precision,
    primary key (run_id, site, year),
    foreign key (run_id, site) references fuelshed.run_plants on delete cascade
);
comment on table fuelshed.run_years is 'Each year of each plant, in the money of that year. The view report_cash_flows explains the columns.';

-- Until now every year of operation was alike, and there was no debt.
insert into fuelshed.run_years (run_id, site, year, investment, revenue, expenses, tax, cash_flow, discounted_cash_flow,
    ebitda, depreciation, equity_cash_flow)
select p.run_id, p.site, year, (1 - running) * p.investment, running * a.revenue, running * a.expenses, running * a.tax + 0,
    flow, flow * power(1 + (r.assumptions #>> '{finance,discount_rate}')::double precision, -year),
    running * (a.revenue - a.expenses + a.depreciation) + 0, running * p.investment / life, flow
from fuelshed.run_plants p
join fuelshed.runs r using (run_id)
join (
    select run_id, site,
        coalesce(sum(amount order by position) filter (where category = 'revenue'), 0) as revenue,
        coalesce(sum(amount order by position) filter (where category = 'expense'), 0) as expenses,
        coalesce(sum(amount) filter (where category = 'tax'), 0) as tax,
        coalesce(sum(amount) filter (where item = 'depreciation'), 0) as depreciation
    from fuelshed.run_items
    group by run_id, site
) a using (run_id, site)
cross join lateral cast(r.assumptions #>> '{finance,years}' as integer) as life
cross join lateral generate_series(0, life) as year
cross join lateral (select least(year, 1) as running, case when year = 0 then -p.investment else p.cash_flow_per_year end as flow) y;

create table fuelshed.run_financing (
    run_id bigint not null references fuelshed.runs on delete cascade,
    site text,
    loan double precision not null,
    min_dscr double precision,
    equity_irr double precision,
    npv_losses_carried_forward double precision not null,
    equity double precision not null,
    equity_npv double precision not null
);
create unique index on fuelshed.run_financing (run_id, site);
comment on table fuelshed.run_financing is 'The debt and equity of each plant, and of the whole plan where site is NULL.';

create table fuelshed.run_emissions (
    run_id bigint not null references fuelshed.runs on delete cascade,
    site text,
    supply_chain_t_per_year double precision not null,
    g_per_mj_fuel double precision,
    saving double precision,
    displaced_t_per_year double precision not null,
    saving_t_per_year double precision not null
);
create unique index on fuelshed.run_emissions (run_id, site);
comment on table fuelshed.run_emissions is 'The emissions of each plant, and of the whole plan where site is NULL.';

create table fuelshed.run_near_misses (
    run_id bigint not null references fuelshed.runs on delete cascade,
    site text not null,
    plant_type text not null,
    power_mw double precision not null,
    npv double precision not null,
    investment double precision not null,
    break_even_electricity_per_mwh double precision,
    break_even_heat_per_mwh double precision,
    break_even_grant double precision,
    primary key (run_id, plant_type)
);
comment on table fuelshed.run_near_misses is 'Where a run builds nothing: the plant of each type that comes nearest to paying.';

alter table fuelshed.runs add column unlimited_heat_npv double precision;
comment on column fuelshed.runs.unlimited_heat_npv is 'What heat sold with no stated demand adds to the NPV, after the cost of its pipes; NULL where none is.';

alter table fuelshed.run_plants add column pipe_km double precision;
comment on column fuelshed.run_plants.pipe_km is 'Length of the heat pipe; NULL with none, and in runs of release 0.1.0.';

comment on column fuelshed.run_items.amount is 'In the money of year 0: once, or for a year at full output. Positive is received for revenue, and paid otherwise.';

alter table fuelshed.risk_draws
    add column hours double precision not null default 1,
    add column heat_demand double precision not null default 1,
    add column maintenance double precision not null default 1,
    add column heat_value double precision not null default 1,
    add column collection_cost double precision not null default 1,
    add column construction_delay double precision not null default 0,
    add column min_dscr double precision;
comment on table fuelshed.risk_draws is 'Each draw: its factors, the outcome of the published plan, and the best plan for it.';
