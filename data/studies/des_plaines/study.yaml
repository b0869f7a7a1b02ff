title: Atrazine in the Des Plaines wetlands
credit: Alvord and Kadlec (1996), Atrazine fate and transport in the Des Plaines Wetlands.
synthetic: true
summary:
  - >-
    The paper follows a spring pulse of atrazine through three pumped wetlands, with a steady-flow
    model and then a network of reactors. Its arithmetic holds. Its series were not printed, so we
    run its rates on a reconstruction that matches its totals. The outflows then come close to the
    published ones, but not close enough to rank its five calibrations.
assumptions:
  - >-
    The river has a background of 0.10 µg/L and two peaks, on days 1 and 7, that each fade over 5
    days. Their height gives the mass in of Table 4.
  - >-
    Pumping runs from 09:00 to 13:00 on weekdays. Its daily volume falls along the straight line that
    gives the mean of Table 1 and the mass in of Table 3. Rain and evaporation are steady.
  - >-
    The network's plug flow is 10.7 % of the area, the ratio of the rates of runs 1 and 3. Its dead
    zones are the 30 % that is densely planted, or 60 % in EW4. Its exchange of 0.335 times the flow
    gives the dispersion that Keefe et al. (2004) quote for the site. The network also stands in for
    the measured tracer curve in Model I.
  - >-
    The outflow samples of EW3 are the paper's run 5 with 5 % noise. Those of EW4 and EW5 use the one
    rate that gives the printed conversion. That does not give how EW4 divided the rest between
    its outflow and its final inventory. No number in the ledger rests on these samples.
  - >-
    The heading of Table 5 is read as shifted by one column: seven rates, and then six depths. For
    run 2 we take its 0.85 cm of sediment, where the text has 0.75 cm.
inputs:
  pumping: {label: Mean pumping, values: {EW3: 1560, EW4: 250, EW5: 1220}, unit: m^3/d, printed: Table 1}
  field_in: {label: Mass in, values: {EW3: 70.3, EW4: 12.1, EW5: 53.5}, unit: g, printed: Table 3}
  field_out: {label: Mass out, values: {EW3: 47.8, EW4: 1.5, EW5: 40.1}, unit: g, printed: Table 3}
  field_initial: {label: Held at the start, values: {EW3: 1.6, EW4: 2.1, EW5: 1.6}, unit: g, printed: Table 3}
  field_final: {label: Held at the end, values: {EW3: 1.1, EW4: 5.0, EW5: 1.1}, unit: g, printed: Table 3}
  field_conversion: {label: "Conversion, for the synthetic outflows", values: {EW4: 0.64, EW5: 0.26}, printed: Table 3}
  model_1_in: {label: "Model I, mass in", value: 62.8, unit: g, printed: Table 4}
  model_1_out: {label: "Model I, mass out", values: {PFR: 40.3, CSTR: 47.3, tracer: 41.5}, unit: g, printed: Table 4}
  model_1_initial: {label: "Model I, held at the start", value: 1.6, unit: g, printed: Table 4}
  model_1_final: {label: "Model I, held at the end", value: 0.4, unit: g, printed: Table 4}
  model_2_in: {label: "Model II, mass in", value: 68.9, unit: g, printed: Table 6}
  model_2_out:
    label: Model II, mass out
    values: {run 1: 43.0, run 2: 46.2, run 3: 46.2, run 4: 47.3, run 5: 46.9}
    unit: g
    printed: Table 6. These masses serve only to check its conversions.
  model_2_initial:
    label: Model II, held at the start
    values: {run 1: 1.38, run 2: 2.30, run 3: 1.38, run 4: 1.59, run 5: 1.70}
    unit: g
    printed: Table 6
  model_2_final:
    label: Model II, held at the end
    values: {run 1: 0.40, run 2: 0.90, run 3: 0.55, run 4: 0.62, run 5: 0.80}
    unit: g
    printed: Table 6
  suspended_solids: {label: Suspended solids, values: {inflow: 0.10, outflow: 0.0035}, unit: g/L, printed: Section 4.1}
  quoted_rate:
    label: Rates whose half-lives are quoted
    values: {"Model I, 12.6 m/yr": 12.6, "PFR run 3, 135 m/yr": 135, "abstract, 10-15 m/yr": 12.5}
    unit: m/yr
    printed: The text. For its range we take the middle.
notes:
  detention:
    - Detention time of EW4
    - >-
      Volume over pumping and rain gives the printed times of EW3 and EW5, but not that of EW4. Its
      printed time lies between those with and without rain.
  bins:
    - The stirred tank of Model I
    - >-
      Equation 11 as printed, with ages of 1 to 20 days and a clean start, lets out less than Table
      4. Ages of 0 to 19 days and a loaded start come close. An exact stirred tank does not, so the
      published outflow seems to owe something to the bins.
  run_2:
    - The sediment of run 2
    - >-
      Its 0.85 cm holds less atrazine at the start than Table 6 lists, and takes a larger share of
      the reaction. The same isotherm does give the values of runs 4 and 5.
  model_1:
    - Outflows of Model I
    - >-
      The text says that the wetland starts clean, but Table 4 lists 1.6 g, so we start it loaded. For
      the tracer-defined reactor, each bin is centred on its age.
  model_2:
    - Outflows and conversions of Model II
    - The published rates run on our synthetic river, pumping and network.
  sorbed:
    - The sediment of runs 4 and 5
    - It starts in equilibrium with the water, by the isotherm of Table 2.
  imposed:
    - Masses in, and dissolved at the start
    - The reconstruction was shaped to give these.
  nearly_imposed:
    - Mass in for Model II
    - This is nearly circular, being 49 of the 55 days whose total was imposed.
  uniform:
    - One rate for the whole wetland
    - Ours gives the field conversion of EW3. The paper fitted the shape of the curve instead.
  final:
    - Held at the end
    - This follows the river's late background, which was not printed.
  wsds:
    - Weighted sums of squares
    - They need the measured outflow.
tables:
  - number: 1
    caption: The wetlands. Ours are of the reconstruction, and values on their own are inputs.
    cases: &wetlands [EW3, EW4, EW5]
    fields:
      - {label: Area (ha), quantity: area, unit: ha}
      - {label: Depth (m), quantity: depth, unit: m}
      - {label: Pumping (m³/d), quantity: pumping, unit: m^3/d}
      - {label: Detention time (d), quantity: table1_ndt}
      - {label: Rain (% of inflow), printed: [4, 17, 4], quantity: rain_share, unit: "%"}
      - {label: Evapotranspiration (% of outflow), printed: [7, 30, 6], quantity: evaporation_share, unit: "%"}
  - number: 2
    caption: The materials of EW3.
    cases: [sediments, litter]
    fields:
      - {label: Dry density, printed: [0.4 g/cm³, 1.0 kg/m²]}
      - {label: Freundlich K (L/kg at 1 µg/L), quantity: distribution_coefficient, unit: L/kg}
      - {label: Freundlich n, quantity: exponent}
      - {label: Decay when sorbed (1/d), quantity: decay_rate, unit: 1/d}
      - {label: Half-life (d), quantity: table2_half_life}
  - number: 3
    caption: >-
      Mass balances over 55 days. Our masses are of the synthetic series, and our conversions are of
      the printed masses.
    cases: *wetlands
    fields:
      - {label: In (g), printed: [70.3, 12.1, 53.5], quantity: table3_inflow, unit: g}
      - {label: Out (g), printed: [47.8, 1.5, 40.1], quantity: outflow_mass, unit: g}
      - {label: Held at the start (g), printed: [1.6, 2.1, 1.6], quantity: initial_mass, unit: g}
      - {label: Held at the end (g), printed: [1.1, 5.0, 1.1], quantity: final_mass, unit: g}
      - {label: Conversion, quantity: table3_conversion}
  - number: 4
    caption: Model I of EW3, at 12.6 m/yr, on the synthetic river.
    cases: {PFR: Plug flow, CSTR: Stirred tank, tracer: Tracer-defined}
    fields:
      - {label: In (g), quantity: table4_inflow, case: all}
      - {label: Out (g), quantity: table4_outflow}
      - {label: … by equation 11 as printed, quantity: table4_outflow_eq11_as_printed}
      - {label: Held at the start (g), printed: [1.6, 1.6, 1.6]}
      - {label: Held at the end (g), quantity: table4_final_inventory, case: all}
      - {label: Conversion of the printed masses, quantity: table4_conversion}
  - number: 5
    caption: >-
      The five calibrations of Model II. Ours are fitted to synthetic samples made from run 5, so they
      test the fitter and reproduce nothing. Many of those in runs 3 to 5 are not determined.
    cases: &runs {run 1: Run 1, run 2: Run 2, run 3: Run 3, run 4: Run 4, run 5: Run 5}
    fields:
      - {label: "Rate, plug flow (m/yr)", printed: [14.4, 10.0, 135, 121, 108], quantity: areal_rate_plug, unit: m/yr}
      - {label: … main 1, printed: &uniform [14.4, 10.0, 0, 0, 0], quantity: areal_rate_main_1, unit: m/yr}
      - {label: … main 2, printed: *uniform, quantity: areal_rate_main_2, unit: m/yr}
      - {label: … main 3, printed: *uniform, quantity: areal_rate_main_3, unit: m/yr}
      - {label: … dead 1, printed: *uniform, quantity: areal_rate_dead_1, unit: m/yr}
      - {label: … dead 2, printed: *uniform, quantity: areal_rate_dead_2, unit: m/yr}
      - {label: … dead 3, printed: [14.4, 10.0, 0, 0, 13.7], quantity: areal_rate_dead_3, unit: m/yr}
      - {label: "Sediment, main 1 (cm)", printed: ["", 0.85, "", 0.25, 0.18], quantity: sediment_depth_main_1, unit: cm}
      - {label: … main 2, printed: ["", 0.85, "", 0.25, 0.022], quantity: sediment_depth_main_2, unit: cm}
      - {label: … main 3, printed: ["", 0.85, "", 0.25, 0.55], quantity: sediment_depth_main_3, unit: cm}
      - {label: … dead 1, printed: ["", 0.85, "", 0.25, 1.4], quantity: sediment_depth_dead_1, unit: cm}
      - {label: … dead 2, printed: ["", 0.85, "", 0.25, 0.29], quantity: sediment_depth_dead_2, unit: cm}
      - {label: … dead 3, printed: ["", 0.85, "", 0.25, 0.023], quantity: sediment_depth_dead_3, unit: cm}
      - {label: "Litter, dead 1 (kg/m²)", printed: &none ["", 0, "", 0, 0], quantity: litter_density_dead_1, unit: kg/m^2}
      - {label: … dead 2, printed: *none, quantity: litter_density_dead_2, unit: kg/m^2}
      - {label: … dead 3, printed: *none, quantity: litter_density_dead_3, unit: kg/m^2}
  - number: 6
    caption: Model II of EW3 over 49 days, with the published parameters, on the synthetic river.
    cases: *runs
    fields:
      - {label: In (g), quantity: table6_inflow, case: all runs}
      - {label: Out (g), quantity: table6_outflow}
      - {label: Held at the start (g), quantity: table6_initial_inventory}
      - {label: Held at the end (g), quantity: table6_final_inventory}
      - {label: Conversion, quantity: table6_conversion_simulated}
      - {label: … of the printed masses, quantity: table6_conversion_eq1}
      - {label: Reaction on sediment (%), quantity: table6_sediment_share, unit: "%"}
      - {label: Weighted sum of squares, quantity: table6_wsds}
      - {label: … of our fits to synthetic samples, quantity: synthetic_wsds, unit: (ug/L)^2}
