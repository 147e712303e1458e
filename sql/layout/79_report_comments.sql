-- A column name means one thing in every report view, so each is explained once.
-- A name written as view.column overrides that for one view.
do $$
declare
    target record;
begin
    for target in
        select distinct on (v.relname, a.attname) v.relname, a.attname, glossary.meaning
        from pg_class v
        join pg_namespace n on n.oid = v.relnamespace and n.nspname = current_schema()
        join pg_attribute a on a.attrelid = v.oid
        join (values
            ('alternative', 'Number of the runner-up, from 1.'),
            ('amount', 'Paid once (investment) or each year (the rest). Positive is received for revenue, and paid otherwise.'),
            ('area_km2', 'Area of the land that supplies the plant.'),
            ('assumptions', 'The scenario as it was run, with defaults and flags applied.'),
            ('biomass_type', 'Name of the biomass type.'),
            ('bound', 'Proved upper limit on the NPV of any plan under the same rules; NULL where there is none.'),
            ('break_even_electricity_per_mwh', 'Power price at which the NPV is zero, with the same plants and supply.'),
            ('break_even_fuel_per_t', 'Cost of a delivered tonne at which the NPV is zero, with the same plants and supply.'),
            ('budget', 'Cap on total investment; NULL where there is none.'),
            ('budget_left', 'Budget less investment.'),
            ('cash_flow', 'Revenue less investment, expenses and tax.'),
            ('cash_flow_mode', 'after-tax or net-of-depreciation.'),
            ('cash_flow_per_year', 'Cash flow of each year of operation.'),
            ('category', 'investment, revenue, expense or tax.'),
            ('cell_id', 'The cell that delivers, as in cells.cell_id.'),
            ('change', 'added, removed, changed, or revalued: the same plant with another NPV.'),
            ('consumer', 'The consumer that buys the heat.'),
            ('cost_per_t', 'Cost of a delivered tonne.'),
            ('cumulative_cash_flow', 'The plant''s cash flows up to and including this year.'),
            ('cumulative_discounted_cash_flow', 'The plant''s discounted cash flows up to and including this year. The last is its NPV.'),
            ('cumulative_tonnes', 'Tonnes a year of this delivery and the cheaper ones, over all plants.'),
            ('currency', 'Unit of every sum of money.'),
            ('demand_mwh_per_year', 'The consumer''s stated demand for heat; NULL where none is stated.'),
            ('demand_tonnes_per_year', 'Tonnes a year that the mill needs.'),
            ('description', 'What the source was found to hold.'),
            ('discount_rate', 'Yearly discount rate, as a fraction.'),
            ('discounted_cash_flow', 'The cash flow, discounted to year 0.'),
            ('electricity_mwh', 'Electricity sold in a year.'),
            ('electricity_per_mwh', 'The power price that was assumed.'),
            ('error', 'Why the run gave no plan.'),
            ('expenses', 'The year''s expenses. They include depreciation in net-of-depreciation mode only.'),
            ('fingerprint', 'Digest of the source''s content.'),
            ('finished_at', 'When the run ended.'),
            ('forbidden_sites', 'Sites that must not get a plant.'),
            ('fuel_cost_per_t', 'Mean cost of a delivered tonne.'),
            ('gap', '(bound - npv) / max(|npv|, 1): the most by which any plan can be better. NULL with no bound.'),
            ('haul_km', 'Length of the haul from the cell to the plant.'),
            ('heat_sold_mwh', 'Heat sold in a year.'),
            ('investment', 'Everything paid in year 0.'),
            ('irr', 'Internal rate of return, as a fraction; NULL where none exists.'),
            ('is_new', 'Whether the plant is far from every plant of the plans before.'),
            ('item', 'What the amount is for.'),
            ('key', 'The scenario key. Entries of a list go by name, as in plant_types[small].power_mw.'),
            ('kind', 'plant, layer or assumption.'),
            ('layer', 'The layer''s key in the scenario.'),
            ('lcoe_per_mwh', 'Levelised cost of electricity, before income tax and net of heat and surplus sales.'),
            ('length_km', 'Length of the network''s roads.'),
            ('mean_haul_km', 'Mean length of a haul, weighted by tonnes.'),
            ('method', 'The method that found the plan.'),
            ('model', 'mixed (plants may share a cell) or binary (a cell has one buyer).'),
            ('name', 'Name of the mill.'),
            ('network', 'Number of the network, as in disconnected_roads.network.'),
            ('new_sites', 'Sites that are far from every plant of the plans before.'),
            ('npv', 'Net present value.'),
            ('npv_change', 'NPV less that of the successful run before.'),
            ('npv_given_up', 'NPV of the published plan less that of this one.'),
            ('number', 'The value, where it is a number.'),
            ('oversold_mwh', 'Heat sold in a year beyond the stated demand; NULL where none is stated.'),
            ('payback_years', 'Years until undiscounted cash flows repay the investment; NULL if they do not within the plant''s life.'),
            ('plant_cumulative_tonnes', 'Tonnes a year of this delivery and the cheaper ones to the same plant.'),
            ('plant_type', 'Name of the plant type.'),
            ('plants', 'Number of plants.'),
            ('position', 'Order of presentation.'),
            ('power_mw', 'Electric power.'),
            ('present_value', 'Value in year 0, signed so that a plant''s items add up to its NPV.'),
            ('previous_run_id', 'The successful run before the published one.'),
            ('proved', 'Whether the gap is within the one that was asked for.'),
            ('published', 'Whether this is the run that the schema shows.'),
            ('rank', 'Place by NPV, from 1. It is the plant''s number in the report.'),
            ('required_sites', 'Sites that must get a plant.'),
            ('revenue', 'The year''s sales of electricity, heat and surplus fuel.'),
            ('run_id', 'The run, as in report_runs.run_id.'),
            ('scenario', 'Name of the scenario and of its schema.'),
            ('share', 'The type''s part of the plant''s tonnes, from 0 to 1.'),
            ('site', 'Name of the site, which stays the same from run to run.'),
            ('solve_seconds', 'Time that the search took.'),
            ('source', 'The path as the scenario wrote it, or the table.'),
            ('started_at', 'When the run began.'),
            ('status', 'running, succeeded, infeasible, failed or skipped.'),
            ('subject', 'The site, the layer or the scenario key.'),
            ('tax', 'The year''s income tax. A loss makes it negative.'),
            ('tonnes_per_year', 'Tonnes of fuel bought in a year.'),
            ('unmet_tonnes_per_year', 'Tonnes a year that the mill needs and does not find in the study area.'),
            ('unrestricted_bound', 'Proved upper limit on the NPV of any plan with no site required or forbidden.'),
            ('unrestricted_npv', 'NPV of the best plan found with no site required or forbidden; NULL where none is.'),
            ('value', 'The value, as text.'),
            ('value_after', 'The plant type, the layer''s digest or the key''s value in the published run.'),
            ('value_before', 'The plant type, the layer''s digest or the key''s value in the run before.'),
            ('warning', 'The warning, in words.'),
            ('year', '0 is when the plant is built; it runs from year 1.'),
            ('years', 'Years of operation.'),
            ('report_break_even.site', 'Name of the site; NULL for the whole plan.'),
            ('report_terms.npv_given_up', 'unrestricted_npv less npv: what the required and forbidden sites cost.')
        ) glossary (name, meaning) on glossary.name in (a.attname, v.relname || '.' || a.attname)
        -- Views that users add to the schema are theirs to comment.
        where v.relname in (
            'report_alternative_plants', 'report_alternatives', 'report_assumptions', 'report_break_even',
            'report_breakdown', 'report_cash_flows', 'report_changes', 'report_disconnected_roads',
            'report_existing_plants', 'report_fuel_mix', 'report_heat_sales', 'report_plants', 'report_portfolio',
            'report_runs', 'report_sources', 'report_supply_curve', 'report_terms', 'report_warnings')
        order by v.relname, a.attname, length(glossary.name) desc
    loop
        execute format('comment on column %I.%I is %L', target.relname, target.attname, target.meaning);
    end loop;
end
$$;
