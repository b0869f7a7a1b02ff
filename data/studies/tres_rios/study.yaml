title: Bromide and rhodamine WT in the Tres Rios wetlands
credit: >-
  Keefe, Barber, Runkel, Ryan, McKnight and Wass (2004), Conservative and reactive solute transport
  in constructed wetlands, Water Resources Research 40, W01201, doi:10.1029/2003WR002130.
synthetic: true
summary:
  - >-
    The paper fits a transient storage model to bromide in three treatment wetlands, and then adds
    photolysis and sorption for a dye. Its descriptive numbers mostly follow from its inputs. Its
    simulated recoveries do not follow from the equations and flows as we read them, which return
    more tracer than it reports. Many numbers are checked under more than one reading, so the counts
    above are of checks, and not of separate faults.
assumptions:
  - >-
    The measured curves were never printed. The points in Figures 2, 5 and 6 are synthetic, and no
    number in the ledger rests on them.
  - >-
    The default reading is the printed physics: equations 1 to 3, the flows of Table 1, and a zero
    gradient at the outlet. The solid follows dS/dt = k_sorp (Kd C − S), which the paper leaves out.
  - >-
    Double loss is a hypothesis about what the authors ran, and not a better model. In it the water
    lost is the seepage plus twice the evaporation, all of it carries solute, and the domain runs
    past the outlet.
  - >-
    Where the text gives a simulated value as a difference from the field value, we read the
    difference as relative, and as an excess unless it says otherwise.
inputs:
  record: {label: Length of the record, value: 300, unit: h, assumed: From the dates of the test.}
  extension:
    label: Domain past the outlet, in the longer readings
    value: 50
    unit: m
    assumed: Inferred from the residence time of C1. H1 alone would prefer 10 to 22 m.
  viscosity:
    label: Kinematic viscosity
    value: 7.66e-7
    unit: m^2/s
    assumed: Inferred from the three Reynolds numbers. It is that of water at 32 °C.
  sorbent_concentration:
    label: Sorbent, ρ
    values: {H1: 329, C1: 3210, C2: 928}
    unit: mg/L
    assumed: The numbers of Table 4, whose printed unit is µg/L.
  surface_area: {label: Surface area, values: {H1: 1.2, C1: 0.9, C2: 0.9}, unit: ha, printed: Table 1}
  outflow: {label: Outflow, values: {H1: 1470, C1: 477, C2: 707}, unit: m^3/d, printed: Table 1}
  deep_zones: {label: Deep zones, values: {H1: 5, C1: 4, C2: 4}, printed: Table 1}
  side_slope: {label: Side slope, value: 3, printed: Section 3}
  dispersion:
    {label: "Dispersion, D", values: {H1: 9.97e-3, C1: 2.13e-2, C2: 2.53e-3}, unit: m^2/s, printed: Table 3}
  area: {label: "Channel area, A", values: {H1: 24.19, C1: 18.07, C2: 5.20}, unit: m^2, printed: Table 3}
  storage_area: {label: "Storage area, As", values: {H1: 3.90, C1: 0, C2: 3.06}, unit: m^2, printed: Table 3}
  exchange_rate:
    {label: "Exchange rate, α", values: {H1: 9.00e-7, C1: 0, C2: 2.78e-5}, unit: 1/s, printed: Table 3}
  mean_time: {label: Field residence time, values: {H1: 3.89, C1: 4.01, C2: 2.43}, unit: d, printed: Table 3}
  variance: {label: Field variance, values: {H1: 3.13, C1: 4.21, C2: 2.06}, unit: d^2, printed: Table 3}
  peclet: {label: Péclet number, values: {H1: 8.53, C1: 6.48, C2: 4.48}, printed: Table 3}
  velocity: {label: Mean velocity, values: {H1: 71.4, C1: 77.5, C2: 204}, unit: m/d, printed: Table 3}
  sorption_rate:
    {label: Sorption rate, values: {H1: 5.89e-6, C1: 2.92e-7, C2: 3.46e-6}, unit: 1/s, printed: Table 4}
  storage_sorption_rate:
    {label: Sorption rate in storage, values: {H1: 1.49e-5, C1: 0, C2: 0}, unit: 1/s, printed: Table 4}
  distribution_coefficient: {label: Composite Kd, value: 1.32e-6, unit: L/ug, printed: Section 4.2.2}
  decay_rate: {label: Photolysis in the channel, value: 9.93e-8, unit: 1/s, printed: Section 4.2.1}
  storage_decay_rate: {label: Photolysis in storage, value: 1.01e-8, unit: 1/s, printed: Section 4.2.1}
notes:
  recovery:
    - Bromide recovery
    - >-
      With the printed flows, a full record cannot recover less than outflow over inflow, and
      ending it at 300 h costs under a point. The printed recoveries lie well below that, wherever
      the domain ends.
  outlet:
    - Bromide residence time
    - >-
      The outlet condition is not printed, and it moves the residence time, most of all in the leaky
      C1. No length of domain gives all three published times with the printed flows.
  sorbent_unit:
    - The unit of ρ
    - >-
      With ρ in µg/L as printed, sorption hardly lowers the dye's peak. A product ρKd 1000 times
      larger, as if ρ were in mg/L, gives the published drops. The run with sorption stands in for
      the field peak.
  dye_budget:
    - Dye recovery and loss
    - >-
      These inherit the excess recovery of bromide. They also depend on when the record ends, since
      the dye sorbed in the channel is still coming off. A loss is the fall in recovery at the outlet.
  photolysis_loss:
    - Loss by photolysis
    - >-
      The printed rate destroys about 3 % of the dye in the residence time of H1, and so cannot give
      its 10 %. The published total of 21 % equals the gap between the two field recoveries. The
      losses in C1 and C2 are of the published order.
  moments_dispersion:
    - Dispersion from moments
    - >-
      We use L²/(HRT × Pe). The paper gives no formula, and no one choice of velocity that we tried
      fits all three wetlands.
  froude:
    - Froude number
    - >-
      We use the mean velocity and the stated depth of 0.5 m. The published values imply greater
      depths. The flow is far below critical either way.
  double_loss:
    - The double-loss hypothesis
    - >-
      It matches all three bromide recoveries and residence times, but it was found by searching for
      a match. If the differences in section 4.1 are points and not shares, C1 and C2 do not match.
  record_length:
    - The dye under double loss
    - This depends on the length of the record, which is not printed.
  reynolds:
    - Reynolds number
    - The viscosity was inferred from these three values, so only their ratios are a check.
  f_mean:
    - F_mean
    - The values follow from As/(A + As). The text prints A/As.
  f_med:
    - F_med
    - It comes from simulated median times with and without storage, on the longer domain.
  field_curves:
    - Field moments and fitted parameters
    - They need the measured curves. A fit to our synthetic curves would only return its own inputs.
  only_drawn:
    - Simulated variance and peak
    - The paper prints no value. Ours is kept so that a change in it shows.
  spectra:
    - Rates of photolysis
    - >-
      They need the measured spectra. Ours uses a modelled clear day, an unverified absorption band,
      and an attenuation inferred from the printed fall with depth, so it checks the order of
      magnitude only.
  noon:
    - Hour of fastest photolysis
    - The paper gives 12:30 to 13:00. Ours is the half hour nearest solar noon.
tables:
  - number: 1
    caption: The basins, their water and the injections. Values on their own are inputs.
    cases: &wetlands [H1, C1, C2]
    fields:
      - {label: Length (m), quantity: length, unit: m}
      - {label: Width (m), quantity: width, unit: m, digits: 2}
      - {label: Surface area (ha), quantity: surface_area, unit: ha, digits: 2}
      - {label: Deep zones, printed: [5, 4, 4]}
      - {label: Shallow zones, printed: [6, 5, 5]}
      - {label: Depth of shallow zones (cm), printed: [30, 45, 45]}
      - {label: Hydraulic loading (cm/d), quantity: hydraulic_loading}
      - {label: Cover of bulrush (%), printed: [30, 5, 25]}
      - {label: "Design area (m²), over our trapezoid", printed: [35.2, 36.0, 24.0], quantity: design_area, unit: m^2}
      - {label: Inflow (m³/d), quantity: inflow, unit: m^3/d}
      - {label: "Outflow (m³/d), over inflow less losses", printed: [1470, 477, 707], quantity: outflow, unit: m^3/d}
      - {label: Evapotranspiration (m³/d), quantity: evaporation, unit: m^3/d}
      - {label: Seepage (m³/d), quantity: seepage, unit: m^3/d}
      - {label: Volume (m³), quantity: volume, unit: m^3}
      - {label: Nominal residence time (d), quantity: nominal_hrt}
      - {label: Bromide at the inlet (mg/L), quantity: bromide_inlet, unit: mg/L}
      - {label: Dye at the inlet (mg/L), quantity: rhodamine_inlet, unit: mg/L}
      - {label: Injection (min), quantity: injection_duration, unit: min}
  - number: 2
    caption: How each parameter is found, in the paper and in wetfate.
    cases: ["D, A, As, α", "k, k_stor", Kd, "ρ, k_sorp, k_sorp,stor"]
    cases_down: true
    corner: Parameter
    fields:
      - label: Method
        printed: [Fitted, Calculated, Calculated, Fitted]
      - label: Data
        printed:
          - The bromide curve
          - Sunlight, absorptivity and attenuation
          - Isotherms, and organic carbon
          - The dye curve
      - label: In wetfate
        printed: [The first stage of the fit, The key photolysis, The key sorbents, The second stage of the fit]
  - number: 3
    caption: Conservative transport. The last rows are the simulations that the text describes.
    cases: *wetlands
    fields:
      - {label: D (m²/s), quantity: fitted_D, printed: [9.97×10⁻³ ± 2.35×10⁻⁴, 2.13×10⁻² ± 4.01×10⁻⁴, 2.53×10⁻³ ± 7.75×10⁻⁴]}
      - {label: A (m²), quantity: fitted_A, printed: [24.19 ± 0.21, 18.07 ± 0.13, 5.20 ± 0.15]}
      - {label: As (m²), quantity: fitted_As, printed: [3.90 ± 0.26, "", 3.06 ± 0.15]}
      - {label: α (1/s), quantity: fitted_alpha, printed: [9.00×10⁻⁷ ± 1.35×10⁻⁷, "", 2.78×10⁻⁵ ± 3.10×10⁻⁶]}
      - {label: F_med (%), quantity: f_med}
      - {label: F_mean (%), quantity: f_mean}
      - {label: Mean velocity (m/d), quantity: u_avg}
      - {label: Field recovery (%), quantity: bromide_field_recovery}
      - {label: Field residence time (d), quantity: bromide_field_hrt}
      - {label: Field variance (d²), quantity: bromide_field_variance}
      - {label: Dispersion from moments (m²/s), quantity: dispersion_moments}
      - {label: Péclet number, quantity: peclet}
      - {label: Reynolds number, quantity: reynolds}
      - {label: Froude number, quantity: froude}
      - {label: Simulated recovery (%), quantity: bromide_sim_recovery, case: &default "{}; printed flows, zero gradient at L"}
      - {label: … with a longer domain, quantity: bromide_sim_recovery, case: &longer "{}; printed flows, domain L+50 m"}
      - {label: … double-loss hypothesis, quantity: bromide_sim_recovery, case: &double "{}; double-loss flows, domain L+50 m"}
      - {label: Simulated residence time (d), quantity: bromide_sim_hrt, case: *default}
      - {label: … with a longer domain, quantity: bromide_sim_hrt, case: *longer}
      - {label: … double-loss hypothesis, quantity: bromide_sim_hrt, case: *double}
  - number: 4
    caption: >-
      Reactive transport. The last rows are the simulations that the text describes, with ρ in mg/L
      unless stated.
    cases: *wetlands
    fields:
      - {label: ρ (printed as µg/L), quantity: fitted_rho, printed: [329 ± 13.3, 3210 ± 1803, 928 ± 92.5]}
      - {label: k_sorp (1/s), quantity: fitted_k_sorp, printed: [5.89×10⁻⁶ ± 3.31×10⁻⁷, 2.92×10⁻⁷ ± 1.77×10⁻⁷, 3.46×10⁻⁶ ± 3.73×10⁻⁷]}
      - {label: k_sorp in storage (1/s), quantity: fitted_k_sorp_stor, printed: [1.49×10⁻⁵ ± 2.26×10⁻⁶, "", ""]}
      - {label: Field recovery (%), quantity: rwt_field_recovery}
      - {label: Field residence time (d), quantity: rwt_field_hrt}
      - {label: Field variance (d²), quantity: rwt_field_variance}
      - {label: Drop in the peak by sorption (%), quantity: rwt_peak_drop, case: &dye "{}; printed flows, zero gradient at L; rho in mg/L"}
      - {label: … with ρ in µg/L, quantity: rwt_peak_drop, case: "{}; printed flows, zero gradient at L; rho in ug/L as printed"}
      - {label: Simulated recovery (%), quantity: rwt_sim_recovery, case: *dye}
      - {label: … double-loss hypothesis, quantity: rwt_sim_recovery, case: "{}; double-loss flows, domain L+50 m; rho in mg/L"}
      - {label: Simulated residence time (d), quantity: rwt_sim_hrt, case: *dye}
      - {label: Loss by photolysis (% of injected), quantity: rwt_loss_photolysis, case: *dye}
      - {label: Loss by sorption (% of injected), quantity: rwt_loss_sorption, case: *dye}
      - {label: Loss in all (% of injected), quantity: rwt_loss_total, case: *dye}
