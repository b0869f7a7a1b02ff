title: Atrazine in the Great Lakes
credit: >-
  Schottler and Eisenreich (1997), Mass balance model to quantify atrazine sources, transformation
  rates, and trends in the Great Lakes. The later figures are second-hand, from the abstracts of
  Kurt-Karakus et al. (2010, Environmental Science & Technology 44) and of a 2012 paper on the EPA's
  LM2-Atrazine model. We have not checked them against those papers.
summary:
  - >-
    The paper balances atrazine in seven linked boxes, and finds how fast each transforms it. Its
    measurements are printed, so our fits are real. Each rate that can be fitted has the published one
    inside its interval, but the intervals are wide, and a rate holds only for the load that was assumed. Its budgets mostly
    follow from its inputs. Several of its forecasts do not.
assumptions:
  - >-
    The sizes of the lakes are not printed. The dataset's page lists where ours come from, with its
    other assumptions.
  - >-
    Each lake starts on 1 January 1991 at that year's survey. Superior has the rate of 0.01/yr that
    Table 5 uses. A fit holds the lakes above it at their published rates.
  - Equation 6 is read as a gain from the air, and equation 10 with the volume that it lacks.
  - A scenario's change is from the mean of 1994 to the mean of 2010, and acts on every load.
inputs:
  later_concentration:
    label: Later concentrations
    values: {Superior: 5.5, highest: 61, Michigan: 48}
    unit: ng/L
    sourced: Two geometric means of a survey, and for Michigan a later model with a slower rate and half the load.
  later_year: {label: Their years, values: {Superior: 2006, highest: 2006, Michigan: 2011}, sourced: The same}
  lowest_rate:
    label: Lowest rates
    values: {Superior: 0.001, Michigan: 0.02, Huron: 0.047, Erie-west: 0.05, Erie-central: 0.05, Erie-east: 0.05, Ontario: 0.04}
    unit: 1/yr
    printed: The text
  highest_rate:
    label: Highest rates
    values: {Superior: 0.1, Michigan: 0.08, Huron: 0.11, Erie-west: 0.5, Erie-central: 0.3, Erie-east: 0.15, Ontario: 0.08}
    unit: 1/yr
    printed: The text
  lowest_input: {label: Lowest input, values: {Erie: 10, Ontario: 16}, unit: t/yr, printed: "Table 6, for its own ratios"}
  highest_input: {label: Highest input, values: {Erie: 25, Ontario: 24.5}, unit: t/yr, printed: The same}
  lowest_inventory: {label: Lowest inventory, values: {Erie: 30, Ontario: 125}, unit: t, printed: The same}
  highest_inventory: {label: Highest inventory, values: {Erie: 60, Ontario: 140}, unit: t, printed: The same}
notes:
  constant:
    - The forecast under constant use
    - >-
      Use fell through the record, so holding it at 1994 lets Michigan, Huron and Ontario fall, while
      Superior still fills. The upper lakes do not stay within 2 %.
  falling:
    - The forecast under falling use
    - Michigan and Huron fall by about twice the published limit.
  ban:
    - The forecast under a ban
    - >-
      At the paper's own rates, Michigan and Huron fall to about a third. The text works if its
      "by 30–40 %" is read as "to".
  tributary:
    - Tributaries of Superior and Ontario
    - >-
      One percent of the use in Table 3B is half the printed load for Superior, and more than the
      printed load for Ontario. For Ontario, the share quoted in the text agrees with ours.
  rain:
    - Rain on Michigan, Huron and eastern Erie
    - >-
      Table 5 implies more rain-borne atrazine on Michigan and Huron than the text gives. For eastern
      Erie it implies an area that would leave the lake too small.
  slips:
    - Dust on Ontario, and air on central Erie
    - Each is six to twelve times what its equation gives, which looks like a slipped decimal point.
  erie_west:
    - Western Erie
    - >-
      Its printed ranges are too narrow for a fourfold swing in runoff, or for a tenfold swing in
      rate. Their middles are close to ours.
  ontario:
    - Transformation in Ontario
    - Tables 5 and 6 imply a rate near 0.06/yr. Table 7 has 0.07.
  inventory:
    - Inventories of Superior and Erie
    - >-
      Table 1 puts more than 36 t in Superior, and never as much as 60 t in Erie. Superior's ratio of
      input to inventory follows from its 36 t.
  table7:
    - Two entries of Table 7
    - >-
      Central Erie's half-life does not quite follow from its rate, and Ontario's shortest residence
      time needs a faster rate than the text allows.
  dust:
    - Sensitivity to dry deposition
    - Five times the dust has a small effect, but more than the stated bound.
  fits:
    - Fitted rates
    - >-
      Ours are weighted by the surveys' errors, with the surveys dated 1 September. The paper matched
      its curves by eye.
  erie_fit:
    - Fitted rates of Erie
    - >-
      Erie changes so fast that its rates depend on the dates of the surveys, which are not printed.
      The western basin is flushed too fast to show a rate at all.
  erie:
    - Budgets that rest on inferred sizes
    - These use the sizes of Erie's basins or the rates of sedimentation, which we inferred.
  erie_runoff:
    - Erie in 2010
    - It takes a runoff of 1 % after 1994. The 0.5 % of 1994 itself gives much less.
  air:
    - Dust and gas from the air
    - >-
      These are small, and depend on the months below the detection limit and on whether the loss to
      the air was subtracted. Ours are net.
  inferred:
    - Areas and sedimentation
    - Our inputs were inferred from these entries.
  one_figure:
    - Transformation in Erie
    - It agrees to the one figure that is printed.
  hindcast:
    - The hindcast
    - >-
      The history of use is only drawn, so ours is an assumed ramp. Even a constant 12 t/yr from 1960
      falls short of the published value, so the paper's earlier loads were larger.
tables:
  - number: 1
    caption: Measured concentrations (ng/L), with their standard deviations.
    cases: &lakes [Superior, Michigan, Huron, Erie-west, Erie-central, Erie-east, Ontario]
    cases_down: true
    fields:
      - {label: "1991", printed: [3.5 ± 0.5, 35 ± 2.0, 21 ± 1.4, 30 ± 5, 109 ± 3.6, 112 ± 5.0, 85 ± 3.8]}
      - {label: "1992", printed: ["", 37 ± 1.8, 23 ± 1.4, 68 ± 2, 85 ± 9.2, 93 ± 4.1, 95 ± 6.5]}
      - {label: "1993", printed: [4.5 ± 1.0, "", "", "", 87 ± 3.1, 87 ± 3.1, ""]}
      - {label: "1994", printed: [3.5 ± 0.5, 37 ± 2.2, 21 ± 1.0, 46 ± 8, 62 ± 2.5, 68 ± 1.5, 72 ± 2.4]}
  - number: 2
    caption: The share of the atrazine applied that rivers carry off, from which the paper takes 1 %.
    cases_down: true
    corner: Watershed
    cases:
      ["Mississippi, 1991", "Minnesota, 1990 and 1991", "Mississippi, 1987 and 1981",
       "South-west Ontario, 1983", "South-west Ontario, 1988", "Cedar, 1985", "South Ontario, 1975–77",
       "Maumee, 1991–94", "Sandusky, 1991–94", "Mississippi tributaries, 1991–92", "Quebec, 1974",
       "Quebec, 1975"]
    fields:
      - label: Share (%)
        printed:
          [0.9, 0.33 and 0.62, 0.4 and 1.7, 0.6 to 2.2, 0.6 to 1.5, 1.5, 1.0, "1.4, 0.6, 2.3, 0.4",
           "0.5, 0.2, 1.3, 0.6", 0.84 to 1.9, 1.2 to 2.9, 0.1 to 0.3]
  - number: 3a
    caption: Estimates of use (t/yr), by Kirschner (K) and by Gianessi (G).
    cases: *lakes
    cases_down: true
    fields:
      - {label: "US, K, 1988–90", printed: [3.2, 1297.8, 302.1, 997.9, 159.1, 14.2, 342.2]}
      - {label: "US, K, 1992–93", printed: [1.4, 897.8, 270.7, 733.2, 102.7, 8.5, 290.4]}
      - {label: "US, G, 1988–90", printed: [1.4, 1110.5, 356.5, 748.2, 131.1, 13.1, 296.1]}
      - {label: "US, G, 1992–93", printed: [1.0, 813.6, 278.2, 612.2, 126.7, 12.0, 273.6]}
      - {label: "Canada, K, 1988–90", printed: [0, 0, 148.9, 297.6, 68.9, 101.1, 152.5]}
      - {label: "Canada, K, 1992–93", printed: [0, 0, 104.9, 170.5, 39.8, 59.6, 61.5]}
  - number: 3b
    caption: The use in the model (t/yr).
    cases: *lakes
    cases_down: true
    fields:
      - {label: "1990", printed: [2.3, 1204, 503, 1086, 201, 107, 450]}
      - {label: "1991", quantity: use_1991, unit: t/yr, digits: 4}
      - {label: "1992", quantity: use_1992, unit: t/yr, digits: 4}
      - {label: "1993", quantity: use_1993, unit: t/yr, digits: 4}
      - {label: "1994", quantity: use_1994, unit: t/yr, digits: 4}
  - number: 4
    caption: Atrazine in the air (ng/m³).
    cases: [March, April, May, June, July, Other months]
    cases_down: true
    fields:
      - {label: Michigan and Huron, printed: [0.01, 0.20, 0.35, 0.07, 0.01, <0.01]}
      - {label: Superior, printed: [<0.01, 0.03, 0.18, 0.01, <0.01, <0.01]}
      - {label: Ontario and eastern Erie, printed: [0.01, 0.05, 0.15, 0.05, 0.01, <0.01]}
      - {label: Western and central Erie, printed: [0.01, 0.5, 0.6, 1.0, 0.05, <0.01]}
  - number: 5
    caption: Yearly gains and losses (t/yr) at the published rates. A range is over the four years.
    cases: *lakes
    fields:
      - {label: Tributaries, quantity: table5_tributary}
      - {label: Rain, quantity: table5_precipitation}
      - {label: Dust, quantity: table5_dry_deposition}
      - {label: Gas, quantity: table5_air_water}
      - {label: From above, quantity: table5_channel_inflow}
      - {label: Outflow, quantity: table5_outflow}
      - {label: Transformed, quantity: table5_transformation}
      - {label: Settled, quantity: table5_sedimentation}
  - number: 6
    caption: Inventories against yearly gains and losses.
    cases: [Superior, Michigan, Huron, Erie, Ontario]
    cases_down: true
    fields:
      - {label: Inventory (t), quantity: table6_inventory}
      - {label: Input (t/yr), quantity: table6_input}
      - {label: Input over inventory (%), quantity: table6_input_over_inventory}
      - {label: Transformed (%/yr), quantity: table6_transformed}
  - number: 7
    caption: Rates of loss (1/yr), and times (yr).
    cases: *lakes
    cases_down: true
    fields:
      - {label: Half-life, quantity: table7_half_life}
      - {label: Transformation, quantity: k_t_fit}
      - {label: Our 95 % interval, quantity: k_t_fit_interval, unit: 1/yr, digits: 2}
      - {label: Flushing, quantity: flushing_rate, unit: 1/yr}
      - {label: Residence time, quantity: table7_residence_time}
  - caption: The rates (1/yr) with the tributaries changed by half, and with the start fitted too.
    cases: [Superior, Michigan, Huron, Erie-central, Erie-east, Ontario]
    cases_down: true
    fields:
      - {label: Tributaries × 0.5, quantity: k_t_fit_tributary_x0.5, unit: 1/yr, digits: 2}
      - {label: Tributaries × 1.5, quantity: k_t_fit_tributary_x1.5, unit: 1/yr, digits: 2}
      - {label: "Free start, ours", quantity: free_start, unit: 1/yr, digits: 2}
      - {label: Its 95 % interval, quantity: free_start_interval, unit: 1/yr, digits: 2}
  - caption: The scenarios in the text, as the change from 1994 to 2010 (%). Values on their own are ours.
    cases: [Superior, Michigan, Huron, Erie-central, Erie-east, Ontario]
    cases_down: true
    fields:
      - {label: Constant use, quantity: scenario1_change_1994_2010, unit: "%", digits: 2}
      - {label: … in 2010 (ng/L), quantity: scenario1_concentration_2010, unit: ng/L, digits: 2}
      - {label: Falling use, quantity: scenario2_change_1994_2010, unit: "%", digits: 2}
      - {label: Ban, quantity: scenario3_change_1994_2010, unit: "%", digits: 2}
