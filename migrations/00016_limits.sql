-- +goose Up
create table fuelshed.run_limits (
    run_id bigint not null references fuelshed.runs on delete cascade,
    key text not null,
    kind text not null,
    description text not null,
    value double precision not null,
    used double precision not null,
    binding boolean not null,
    next_value double precision not null,
    worth_at_least double precision,
    worth_at_most double precision,
    position integer not null,
    primary key (run_id, position)
);
comment on table fuelshed.run_limits is 'The counts, budget, radius and heat demands of a run, and which of them bind.';

create table fuelshed.run_replacement_costs (
    run_id bigint not null references fuelshed.runs on delete cascade,
    site text not null,
    npv_given_up double precision,
    at_least double precision,
    verdict text not null,
    new_sites text[] not null,
    primary key (run_id, site)
);
comment on table fuelshed.run_replacement_costs is 'With optimize.sensitivity: the NPV given up if no plant may stand near one of a run''s.';
