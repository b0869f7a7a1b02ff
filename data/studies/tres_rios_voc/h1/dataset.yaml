version: 1
kind: profile
title: Tres Rios wetland Hayfield 1 (H1), volatile compounds
credit: >-
  Measurements and parameters of Keefe, Barber, Runkel and Ryan (2004), Environmental Science &
  Technology 38.
origins:
  printed:
    - The flows and the hydraulics are from Table 1, and the wind and temperature from the text.
    - >-
      The compounds' properties and inlet concentrations are from Table 2. Its molar mass and volume
      for toluene are wrong, so toluene appears again with its true properties.
    - The 21 removals are all those in Table 2 and the text. The paper used whole profiles.
  sourced:
    - >-
      For acetone and 2-butanone, Henry's constants are from Sander (2015) and molar volumes by the
      method of LeBas. Their inlet concentrations were measured above the inlet weir.
  assumed:
    - The positions of the deep zones are inferred from the paper's simulated removals.
    - The domain runs 50 m past the outlet. The paper does not say where it ends.
    - The depth of 0.6 m is inferred from the paper's two-film rates.
site: {length: 228 m, width: 60 m, area: 1.34 ha, depth: 0.6 m}
flow:
  inflow: 2.19e-2 m^3/s
  outflow: 1.704e-2 m^3/s  # less the printed evaporation and infiltration; Table 1 rounds it
  evaporation: 1.52e-3 m^3/s
hydraulics:
  area: 24.2 m^2
  dispersion: 9.97e-3 m^2/s
  storage_area: 3.90 m^2
  exchange_rate: 9.00e-7 1/s
model: {inlet: concentration, domain_length: 278 m}
environment: {temperature: 24.6 degC, wind_speed: 1.2 m/s, wind_height: 3 m}
stations: {DZ2: 80 m, DZ3: 117 m, DZ4: 153 m, DZ5: 189 m, ODZ: 228 m}
samples:
  - file: removals.csv
    compound: {column: compound}
    station: {column: station}
    removal: {column: removal_percent, unit: "%"}
compounds:
  bromodichloromethane:
    inlet_concentration: 2.16 ug/L
    volatilization: {molar_mass: 163.8 g/mol, molar_volume: 94.7 cm^3/mol, henry: 2.12 atm L/mol}
  dibromochloromethane:
    inlet_concentration: 0.77 ug/L
    volatilization: {molar_mass: 208.3 g/mol, molar_volume: 97.1 cm^3/mol, henry: 0.78 atm L/mol}
  dichlorobenzene_14:
    label: 1,4-dichlorobenzene
    inlet_concentration: 0.74 ug/L
    volatilization: {molar_mass: 147.0 g/mol, molar_volume: 132.5 cm^3/mol, henry: 2.40 atm L/mol}
  dichloromethane:
    inlet_concentration: 0.87 ug/L
    volatilization: {molar_mass: 84.9 g/mol, molar_volume: 71.4 cm^3/mol, henry: 3.25 atm L/mol}
  tetrachloroethene:
    inlet_concentration: 0.48 ug/L
    volatilization: {molar_mass: 165.8 g/mol, molar_volume: 128.0 cm^3/mol, henry: 17.70 atm L/mol}
  trichloromethane:
    inlet_concentration: 4.45 ug/L
    volatilization: {molar_mass: 119.4 g/mol, molar_volume: 92.3 cm^3/mol, henry: 3.67 atm L/mol}
  toluene:
    inlet_concentration: 0.23 ug/L
    volatilization: {molar_mass: 198.5 g/mol, molar_volume: 186.7 cm^3/mol, henry: 6.64 atm L/mol}
  benzene:
    inlet_concentration: 0.01 ug/L
    volatilization: {molar_mass: 78.1 g/mol, molar_volume: 90.7 cm^3/mol, henry: 5.55 atm L/mol}
  chlorobenzene:
    inlet_concentration: 0.03 ug/L
    volatilization: {molar_mass: 112.6 g/mol, molar_volume: 111.6 cm^3/mol, henry: 3.77 atm L/mol}
  diethyl_ether:
    label: diethyl ether
    inlet_concentration: 0.10 ug/L
    volatilization: {molar_mass: 74.1 g/mol, molar_volume: 103.6 cm^3/mol, henry: 1.23 atm L/mol}
  ethylbenzene:
    inlet_concentration: 0.01 ug/L
    volatilization: {molar_mass: 106.2 g/mol, molar_volume: 135.1 cm^3/mol, henry: 7.88 atm L/mol}
  mtbe:
    label: methyl tert-butyl ether
    inlet_concentration: 0.13 ug/L
    volatilization: {molar_mass: 88.2 g/mol, molar_volume: 125.8 cm^3/mol, henry: 0.59 atm L/mol}
  trichloroethene:
    inlet_concentration: 0.07 ug/L
    volatilization: {molar_mass: 131.4 g/mol, molar_volume: 107.1 cm^3/mol, henry: 9.85 atm L/mol}
  xylene_12:
    label: 1,2-xylene
    inlet_concentration: 0.02 ug/L
    volatilization: {molar_mass: 106.2 g/mol, molar_volume: 135.1 cm^3/mol, henry: 5.18 atm L/mol}
  xylene_13_14:
    label: 1,3- + 1,4-xylene
    inlet_concentration: 0.02 ug/L
    volatilization: {molar_mass: 106.2 g/mol, molar_volume: 135.1 cm^3/mol, henry: 7.18 atm L/mol}
  toluene_corrected:
    label: toluene, true properties
    inlet_concentration: 0.23 ug/L
    volatilization: {molar_mass: 92.1 g/mol, molar_volume: 118.2 cm^3/mol, henry: 6.64 atm L/mol}
  acetone:
    inlet_concentration: 9.62 ug/L
    volatilization: {molar_mass: 58.08 g/mol, molar_volume: 74.0 cm^3/mol, henry: 0.0366 atm L/mol}
  butanone_2:
    label: 2-butanone
    inlet_concentration: 1.66 ug/L
    volatilization: {molar_mass: 72.11 g/mol, molar_volume: 96.2 cm^3/mol, henry: 0.0548 atm L/mol}
