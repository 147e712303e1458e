comment on table publication is 'One row: the run that this schema shows, and its grid.';
comment on column publication.scenario is 'Name of the scenario, and of this schema.';
comment on column publication.run_id is 'The published run in fuelshed.runs; NULL when only the inputs are published.';
comment on column publication.currency is 'The unit of all money here.';
comment on column publication.srid is 'Coordinate system of every geometry here.';
comment on column publication.west is 'Western edge of the grid, in metres.';
comment on column publication.north is 'Northern edge of the grid, in metres.';
comment on column publication.cell_size_m is 'Side of a cell.';
comment on column publication.grid_columns is 'Cells from west to east.';
comment on column publication.grid_rows is 'Cells from north to south.';
comment on column publication.loaded_at is 'When the inputs were last brought up to date.';

comment on table cells is 'The cells of the region, with their fuel and terrain.';
comment on column cells.tonnes_per_year is 'Usable biomass, before any constraint.';
comment on column cells.harvestable_tonnes_per_year is 'The tonnes, less those that stand where harvest is forbidden or no harvest system can work.';
comment on column cells.heat_gj_per_t is 'Mean heat value of the harvestable wood.';
comment on column cells.purchase_per_t is 'Mean purchase price of the harvestable wood.';
comment on column cells.environment_per_t is 'Environmental compensation for each tonne taken here.';
comment on column cells.elevation_m is 'Mean elevation; NULL without data.';
comment on column cells.slope_deg is 'Slope between the mean elevations of the neighbouring cells; NULL without data.';
comment on column cells.road_km is 'From the centre to the nearest road; 0 with no roads layer.';
comment on column cells.grid_km is 'From the centre to the power grid; 0 with no grid layer.';

comment on view available_fuel is 'The cells that offer fuel to new plants.';
comment on column available_fuel.tonnes_per_year is 'Harvestable tonnes, less what existing plants buy.';

comment on table region is 'The outline of the study.';
comment on table candidate_zone is 'Where sites may be.';
comment on table roads is 'The roads on and near the grid.';
comment on column roads.road_class is 'The value of layers.roads.field.';
comment on table disconnected_roads is 'With hauls by road: the pieces that do not join the main network.';
comment on column disconnected_roads.network is 'Number of the piece.';
comment on column disconnected_roads.length_km is 'Length of road in the piece.';
comment on table power_grid is 'The power lines on and near the grid.';
comment on table substations is 'The features of the power grid that are not lines.';

comment on table consumers is 'Who may buy heat. Distances go to the whole feature, not to this point.';
comment on column consumers.consumer is 'Unique name.';
comment on column consumers.demand_mwh_per_year is 'The most heat that it buys; NULL where not stated.';

comment on table constraints is 'Land closed to siting or harvest, buffers included.';
comment on column constraints.name is 'Name of the constraint in the scenario.';
comment on column constraints.forbids_siting is 'No plant may stand here.';
comment on column constraints.forbids_harvest is 'No fuel may be taken here.';

comment on table existing_plants is 'Mills that already buy wood, on the grid or drawing on it.';
comment on column existing_plants.name is 'Unique name.';
comment on column existing_plants.demand_tonnes_per_year is 'What the mill needs.';
comment on column existing_plants.tonnes_per_year is 'What it takes from the region.';
comment on table existing_supply_cells is 'What each existing mill takes from each cell.';
comment on column existing_supply_cells.name is 'The mill, as in existing_plants.';
comment on column existing_supply_cells.tonnes_per_year is 'Tonnes taken.';

comment on table load_balance is 'Where every tonne of the source went.';
comment on column load_balance.position is 'Order of the lines.';
comment on column load_balance.item is 'Which tonnes the line counts.';
comment on column load_balance.kind is 'source, less or subtotal. A subtotal is the source minus every less above it.';
comment on column load_balance.tonnes_per_year is 'Never negative.';

comment on table harvest_mask is 'The cells where some fuel may be harvested, dissolved.';
comment on table siting_mask is 'The cells whose centre passes every siting filter, dissolved.';

comment on table candidates is 'The sites that the optimizer chooses from.';
comment on column candidates.road_km is 'To the nearest road.';
comment on column candidates.grid_km is 'To the power grid.';
comment on column candidates.consumer is 'The nearest heat consumer.';
comment on column candidates.consumer_km is 'To that consumer; NULL with no consumers layer.';
comment on column candidates.consumer_demand_mwh is 'That consumer''s yearly demand, where stated.';
comment on column candidates.building_tax_rate is 'Rate from layers.building_tax; NULL where the scenario''s own applies.';
comment on column candidates.environment_per_site is 'Compensation from layers.environment; NULL where the scenario''s own applies.';
comment on column candidates.reach_cells is 'Cells with fuel within the supply radius: the size of J_i.';
comment on column candidates.contested_cells is 'Those of them that another candidate reaches too: the size of Γ_i.';
comment on column candidates.reach_tonnes_per_year is 'The fuel in those cells.';
comment on column candidates.standalone_npv is 'NPV of the best plant here if it had no rival or budget, and could buy part of a cell; NULL if none can be fed, at a forbidden site, or before a run.';
comment on column candidates.standalone_type is 'The type of that plant.';
comment on column candidates.chosen is 'Whether the published plan builds here.';

comment on table rejected_candidates is 'The planner''s sites that did not pass the filters.';
comment on column rejected_candidates.reason is 'The first filter that it failed.';

comment on table candidate_funnel is 'How many places are left after each siting filter.';
comment on column candidate_funnel.position is 'Order of the filters.';
comment on column candidate_funnel.filter is 'What the remaining places have in common.';
comment on column candidate_funnel.remaining is 'Places left.';

comment on table reach_sets is 'J_i and Γ_i of each candidate, as runs of cell ids. The view reach unfolds them.';
comment on column reach_sets.cells is 'J_i: the cells with fuel within the supply radius.';
comment on column reach_sets.contested is 'Γ_i: those that another candidate reaches too.';
comment on column reach_sets.haul_km is 'With hauls by road: the haul from each cell, in the order of their ids.';
comment on column reach_sets.charged_km is 'The same hauls, weighted by supply.road_factors.';
comment on view reach is 'A row for each candidate and each cell of its J_i.';
comment on column reach.contested is 'Whether another candidate reaches the cell too.';

comment on table max_supply_areas is 'The land within each candidate''s supply radius.';
comment on column max_supply_areas.tonnes_per_year is 'The fuel in it.';
comment on table supply_overlaps is 'The land within the supply radius of several candidates, in classes by how many.';
comment on column supply_overlaps.min_sites is 'At least this many candidates reach each cell of the class.';
comment on column supply_overlaps.max_sites is 'At most this many do.';

comment on table plants is 'The plants of the published plan.';
comment on column plants.run_id is 'The run in fuelshed.runs.';
comment on column plants.investment is 'All that is paid in year 0.';
comment on column plants.irr is 'Internal rate of return, as a share; NULL where there is none.';
comment on column plants.payback_years is 'Undiscounted; NULL if the plant does not pay back in its life.';
comment on column plants.lcoe_per_mwh is 'Levelised cost of electricity, before income tax and net of heat and surplus sales.';
comment on column plants.heat_sold_mwh is 'Heat sold each year.';
comment on column plants.consumer is 'Who buys the heat; NULL if none is sold.';
comment on column plants.tonnes_per_year is 'Fuel bought.';
comment on column plants.mean_haul_km is 'Haul of the mean tonne.';

comment on table supply_areas is 'The cells that supply each plant, dissolved. A shared cell is in each buyer''s area.';
comment on column supply_areas.tonnes_per_year is 'Fuel bought.';
comment on column supply_areas.area_km2 is 'Area of those cells on the grid.';

comment on table supply_cells is 'What each cell delivers to each plant.';
comment on column supply_cells.share is 'Share of the cell''s available fuel.';
comment on column supply_cells.tonnes_per_year is 'Fuel delivered.';
comment on column supply_cells.haul_km is 'By road, or the straight line times supply.detour_factor.';
comment on column supply_cells.cost_per_t is 'Cost of a delivered tonne.';

comment on table alternative_plants is 'The plants of the runners-up.';
comment on column alternative_plants.alternative is 'Number of the runner-up, from 1.';
comment on column alternative_plants.is_new is 'Whether the plant is far from every plant of the plans before.';
