version: 1
kind: sediment
title: Oxygen, sulfate, iron and arsenic in a lake sediment
credit: >-
  Field data of the model MATSEDLAB, under GPL-2.0: Couture, Shafei, Van Cappellen, Tessier and
  Gobeil (2010), Environmental Science & Technology 44, 197-203.
origins:
  sourced:
    - The water above is from the shallowest measurements.
    - Burial, bioturbation and the coefficients of diffusion are those of the authors' model.
  assumed:
    - The porosity, density, pH and salts are those of a soft-water lake's mud. They were not given.
    - >-
      The column is steady, has no irrigation, and gets its arsenic from the water alone. The authors'
      model has irrigation, and inputs of arsenic and sulfate that vary over 200 years.
    - The 2 µM of iron in the oxic water above is taken to be bound, and is left out.
    - >-
      Sulfate is reduced here while much iron oxide remains, so the threshold of the oxide is fitted.
      With the default threshold, the model reduces no sulfate.
    - The constants of sorption are for 25 °C.
inputs:
  depth: 30 cm
  porosity: 0.9
  bulk_density: 0.2 g/cm^3
  ph: 6
  ionic_strength: 0.5 mM
  alkalinity: 0.05 mM
  burial: 0.1 cm/yr
  bioturbation: 0.0694 cm^2/yr
  water_oxygen: 153 uM
  water_sulfate: 32.5 uM
  water_arsenate: 2 nM
  oxygen_diffusion: 375 cm^2/yr
  sulfate_diffusion: 175 cm^2/yr
  iron_diffusion: 118 cm^2/yr
  sulfide_diffusion: 284 cm^2/yr
  arsenate_diffusion: 160 cm^2/yr
  arsenite_diffusion: 160 cm^2/yr
  carbon_deposition: {start: 3 mol/m^2/yr}
  iron_oxide_threshold: {start: 100 mM}
  iron_deposition: {start: 0.03 mol/m^2/yr}
  sulfate_rate: {start: 0.003 M/yr}
profiles:
  - &solute
    species: oxygen
    file: FIELD_DATA.xls
    sheet: O2(aq)
    depth: {column: 1, unit: cm}
    concentration: {column: 2, unit: mmol/L}
  - {<<: *solute, species: sulfate, sheet: SO4(2-)(aq)}
  - {<<: *solute, species: iron, sheet: Fe(2+)(aq)}
  - {<<: *solute, species: arsenic, sheet: "As(III,V)(aq)"}
  - {<<: *solute, species: sulfide, sheet: S(-II)(aq), fitted: false}
  - {<<: *solute, species: iron_oxide, sheet: Fe(OH)3(s), concentration: {column: 2, unit: umol/g}, fitted: false}
downloads:
  FIELD_DATA.xls:
    url: https://raw.githubusercontent.com/biogeochemistry/MATSEDLAB-ZTU/fc1352409479f2955adf301c46a4db458637b7e0/GMD%20paper-Codes/Apps/App%201/FIELD_DATA.xls
    sha256: 7e2206a2cec92986310cb23ad988a18bf718fb1dfe31bd265b60e6ba7a6cceac
