version: 1
kind: sediment
title: Arsenic in a wetland sediment, bare and vegetated
credit: >-
  Model and inputs of Wang and Park (2003), Modeling the fate and transport of arsenic in wetland
  sediments.
origins:
  printed:
    - The column, its mixing and deposition are from Table 3, and the rates from Table 2.
    - The roots release 3 g of oxygen per m² and day.
  assumed:
    - >-
      The reference inputs differ from the printed ones in two ways, both chosen to give the zones
      that the paper describes: 1 % of the oxides react, and FeS forms a million times faster.
    - >-
      The printed scenarios dissolve more Fe(II) than their water could hold, so the rows that rest on
      it are doubtful. They are shown because they are the paper's inputs.
    - The water above, the rate of burial and the temperature are not printed.
    - The uptake of nitrogen is set to give the paper's 75 g per m² and year.
    - The printed deposition of carbon, 5.0×10³ mol/cm²/yr, is read as 5.0×10⁻³.
name: Reference, bare
cells: 800  # under the printed inputs, the dissolved flux of Mn is a small difference of large ones
inputs:
  depth: 17.5 cm
  porosity: 0.5
  temperature: 25 degC
  bulk_density: 1.7 g/cm^3
  ph: 6.75
  methane_saturation: 0 mM  # the paper's model forms no bubbles
  burial: 1 cm/yr
  infiltration: 50 cm/yr
  bioturbation: 150 cm^2/yr
  irrigation: 300 cm^2/yr
  carbon_deposition: 5.0e-3 mol/cm^2/yr
  iron_deposition: 1.0e-3 mol/cm^2/yr
  manganese_deposition: 3.3e-4 mol/cm^2/yr
  reactive_share: 0.01
  iron_sulfide_rate: 40 1/uM/yr
  water_oxygen: 250 uM
  water_nitrate: 50 uM
  water_sulfate: 500 uM
  water_ammonium: 1 uM
  water_arsenate: 1 uM
scenarios:
  - name: Reference, vegetated
    inputs: &roots {root_oxygen: 34.2 mol/m^2/yr, evapotranspiration: 50 cm/yr, uptake_rate: 5500 1/yr}
  - name: Printed, bare
    inputs: &printed {reactive_share: 1, iron_sulfide_rate: 40 1/M/yr}
  - name: Printed, vegetated
    inputs: {<<: [*roots, *printed]}
