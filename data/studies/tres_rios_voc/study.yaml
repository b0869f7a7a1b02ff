title: Volatile compounds in a Tres Rios wetland
credit: >-
  Keefe, Barber, Runkel and Ryan (2004), Fate of volatile organic compounds in constructed wastewater
  treatment wetlands, Environmental Science & Technology 38.
summary:
  - >-
    The paper finds the rate at which 15 compounds leave a treatment wetland in three ways: by
    fitting a transport model, from two-film theory, and from a logarithmic plot. Its simulated
    removals follow closely from its rates and flows. Its fitted rates need the whole profiles, of
    which only 21 points are printed.
assumptions:
  - Loss acts in the channel alone, and evaporation concentrates what is left, as in equation 1.
  - >-
    The domain runs 50 m past the outlet. The paper does not say where it ends; with a zero gradient
    at the outlet itself, the removals there come out lower than published.
  - >-
    Deep zones 2 to 5 lie at 80, 117, 153 and 189 m, as inferred from the paper's simulated removals.
  - >-
    The two-film rates use a depth of 0.6 m, and molar volumes of 25.6 cm³/mol for oxygen and 18.8
    for water. None is printed. Equation 7 is read with an exponent of +1/3 on the volume of air.
  - >-
    Losses between the splitter box and the inlet deep zone happen above the model, and are not
    fitted. Nor is tribromomethane, which has no printed concentration.
inputs:
  first_deep_zone: {label: Position of DZ1 in Figure 1, value: 42, unit: m, assumed: Spaced like the others.}
  record: {label: Length of the record in Figure 2, value: 300, unit: h, assumed: From the dates of the test.}
  bromide_inlet: {label: Bromide at the inlet, value: 7760, unit: mg/L, sourced: Table 1 of the tracer paper.}
  injection_duration: {label: Injection, value: 7.53, unit: min, sourced: Table 1 of the tracer paper.}
  width: {label: Width, value: 60, unit: m, printed: Table 1}
  outflow: {label: "Outflow, for the fluxes", value: 1.70e-2, unit: m^3/s, printed: Table 1}
  infiltration_share: {label: "Share lost to infiltration, for the fluxes", value: 11, unit: "%", printed: The text}
  inverse_rate:
    label: Inverse rates
    unit: 1/s
    printed: Table 3
    values:
      {bromodichloromethane: 9.40e-6, dibromochloromethane: 1.21e-5, dichlorobenzene_14: 4.42e-6,
       dichloromethane: 4.62e-6, tetrachloroethene: 4.81e-6, trichloromethane: 4.63e-6,
       toluene: 6.62e-6, benzene: 1.64e-6, chlorobenzene: 8.17e-6, diethyl_ether: 2.96e-6,
       ethylbenzene: 1.19e-6, mtbe: 1.67e-6, trichloroethene: 4.24e-6, xylene_12: 2.02e-6,
       xylene_13_14: 9.43e-7}
  two_film_rate:
    label: Two-film rates
    unit: 1/s
    printed: Table 3
    values:
      {bromodichloromethane: 5.54e-6, dibromochloromethane: 5.25e-6, dichlorobenzene_14: 4.85e-6,
       dichloromethane: 5.82e-6, tetrachloroethene: 4.93e-6, trichloromethane: 5.41e-6,
       toluene: 4.41e-6, benzene: 5.45e-6, chlorobenzene: 5.11e-6, diethyl_ether: 5.16e-6,
       ethylbenzene: 4.85e-6, mtbe: 4.79e-6, trichloroethene: 5.20e-6, xylene_12: 4.84e-6,
       xylene_13_14: 4.85e-6}
  graphical_rate:
    label: Graphical rates
    unit: 1/s
    printed: Table 3
    values:
      {bromodichloromethane: 5.99e-6, dibromochloromethane: 6.53e-6, dichlorobenzene_14: 4.05e-6,
       dichloromethane: 3.46e-6, tetrachloroethene: 3.88e-6, trichloromethane: 3.67e-6,
       toluene: 3.68e-6, benzene: 1.69e-6, chlorobenzene: 8.48e-6, diethyl_ether: 1.73e-6,
       ethylbenzene: 9.61e-7, mtbe: 2.08e-6, trichloroethene: 3.04e-6, xylene_12: 1.80e-6,
       xylene_13_14: 1.03e-6}
notes:
  bromodichloromethane:
    - Two-film rate of bromodichloromethane
    - >-
      The printed properties give a rate a few percent below Table 3's, though the other 14 agree.
      The paper's removals and half-lives use the value in its table.
  toluene:
    - Properties of toluene
    - >-
      Table 2 gives toluene a molar mass of 198.5 and a molar volume of 186.7, and Table 3 follows
      from them. The true values, 92.1 and 118.2, give a faster rate.
  ketone_half_life:
    - Half-lives of acetone and 2-butanone
    - >-
      The published half-lives are too long to give the published removals in equation 1. They
      would give them in plug flow over about 92 h. The compounds' properties are not printed.
  two_film:
    - Two-film rates
    - >-
      The depth was inferred from these rates, so their level is calibrated. The differences between
      compounds are the check.
  outlet:
    - Removals at the outlet
    - They are simulated with the rates of Table 3, on a domain that runs past the outlet.
  positions:
    - Removals inside the wetland
    - >-
      They are simulated with the rates of Table 3. The positions of the deep zones were inferred
      from them, so the removals at the outlet are the stronger check.
  ketones:
    - Removal of acetone and 2-butanone
    - The paper prints no properties for them, so ours come from elsewhere.
  flux:
    - Fluxes to the air
    - >-
      We take 89 % of load less export, as we read the text. Table 1 puts infiltration at 15 % of the
      inflow, not 11 %. The dataset's own page gives fluxes from a full mass balance.
  no_outlet:
    - Fluxes of chlorobenzene and ethylbenzene
    - No outlet concentration is printed.
  profiles:
    - Inverse and graphical rates
    - >-
      The paper fitted whole profiles. Ours rest on the one or two removals that it prints for each
      compound.
tables:
  - number: 1
    caption: The wetland and its hydraulics. Values on their own are inputs.
    cases: [H1]
    fields:
      - {label: Length (m), quantity: length, unit: m}
      - {label: Width (m), printed: [60]}
      - {label: "Deep zones, shallow zones", printed: ["5, 6"]}
      - {label: Depth of shallow zones (cm), printed: [30]}
      - {label: Cover of bulrush (%), printed: [30]}
      - {label: Inflow (m³/s), quantity: inflow, unit: m^3/s}
      - {label: Outflow (m³/s), printed: ["0.0170"], quantity: outflow, unit: m^3/s}
      - {label: Evaporation (m³/s), quantity: evaporation, unit: m^3/s}
      - {label: Infiltration (m³/s), quantity: seepage, unit: m^3/s}
      - {label: Design volume (m³), printed: [6760]}
      - {label: Hydraulic loading (cm/d), printed: [15], quantity: hydraulic_loading, unit: cm/d}
      - {label: Residence time (d), printed: [3.89], quantity: mean_time, unit: d}
      - {label: A (m²), printed: [24.2 ± 0.21]}
      - {label: D (m²/s), printed: [9.97×10⁻³ ± 2.35×10⁻⁴]}
      - {label: As (m²), printed: [3.90 ± 0.26]}
      - {label: α (1/s), printed: [9.00×10⁻⁷ ± 1.35×10⁻⁷]}
  - number: 2
    caption: The compounds. The first seven are well above their reporting limits.
    cases_down: true
    cases: &compounds
      bromodichloromethane: bromodichloromethane
      dibromochloromethane: dibromochloromethane
      dichlorobenzene_14: 1,4-dichlorobenzene
      dichloromethane: dichloromethane
      tetrachloroethene: tetrachloroethene
      trichloromethane: trichloromethane
      toluene: toluene
      benzene: benzene
      chlorobenzene: chlorobenzene
      diethyl_ether: diethyl ether
      ethylbenzene: ethylbenzene
      mtbe: methyl tert-butyl ether
      trichloroethene: trichloroethene
      xylene_12: 1,2-xylene
      xylene_13_14: 1,3- + 1,4-xylene
    fields:
      - {label: Molar mass (g/mol), quantity: molar_mass, unit: g/mol, digits: 4}
      - {label: Molar volume (cm³/mol), quantity: molar_volume, unit: cm^3/mol, digits: 4}
      - {label: Henry's constant (atm L/mol), quantity: henry, unit: atm L/mol}
      - {label: Inlet (µg/L), quantity: inlet_concentration, unit: ug/L}
      - label: Reporting limit (µg/L)
        printed: [0.05, 0.18, 0.05, 0.38, 0.10, 0.05, 0.05, 0.04, 0.03, 0.17, 0.03, 0.17, 0.04, 0.04, 0.06]
      - {label: Measured removal (%), quantity: measured_removal, unit: "%"}
      - {label: Flux to the air (g/d/ha), quantity: atmospheric_flux}
  - number: 3
    caption: Rates of volatilization (1/s).
    cases_down: true
    cases:
      <<: *compounds
      "toluene, corrected m = 92.1 and V = 118.2": toluene, true properties
    fields:
      - {label: Inverse, quantity: k_inverse}
      - {label: Two-film, quantity: k_two_film}
      - {label: Graphical, quantity: k_graphical}
  - caption: The simulated removals in the text (%), from the rates of Table 3.
    cases_down: true
    cases:
      bromodichloromethane; DZ2: bromodichloromethane, DZ2
      bromodichloromethane; ODZ: bromodichloromethane, outlet
      dibromochloromethane; DZ2: dibromochloromethane, DZ2
      dibromochloromethane; ODZ: dibromochloromethane, outlet
      dichlorobenzene_14; ODZ: 1,4-dichlorobenzene, outlet
      dichloromethane; ODZ: dichloromethane, outlet
      tetrachloroethene; DZ5: tetrachloroethene, DZ5
      tetrachloroethene; ODZ: tetrachloroethene, outlet
      trichloromethane; ODZ: trichloromethane, outlet
      toluene; DZ4: toluene, DZ4
      toluene; ODZ: toluene, outlet
      benzene; ODZ: benzene, outlet
      chlorobenzene; DZ3: chlorobenzene, DZ3
      diethyl_ether; DZ5: diethyl ether, DZ5
      ethylbenzene; DZ3: ethylbenzene, DZ3
      mtbe; ODZ: methyl tert-butyl ether, outlet
      trichloroethene; DZ5: trichloroethene, DZ5
      xylene_12; ODZ: 1,2-xylene, outlet
      xylene_13_14; ODZ: 1,3- + 1,4-xylene, outlet
    fields:
      - {label: Inverse, quantity: removal_inverse}
      - {label: Two-film, quantity: removal_two_film}
      - {label: Graphical, quantity: removal_graphical}
  - caption: The two compounds in the text that were measured only above the inlet.
    cases: {acetone: acetone, butanone_2: 2-butanone}
    fields:
      - {label: Removal (%), quantity: removal_two_film, case: "{}; ODZ"}
      - {label: Outlet (µg/L), quantity: outlet_conc}
      - {label: Half-life (h), quantity: half_life_two_film}
