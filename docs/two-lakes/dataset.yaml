version: 1
kind: lakes
title: A made-up pair of lakes
compound: herbicide
years: [2020, 2023]
defaults:
  season: [0, 0, 0, 0.1, 0.4, 0.3, 0.2, 0, 0, 0, 0, 0]
  wet_deposition: 20 ug/m^2/yr
basins:
  Upper:
    area: 12 km^2
    volume: 0.15 km^3
    outflow: 2 m^3/s
    drains_to: Lower
    initial_concentration: 150 ng/L
    use: {2020: 2 t/yr, 2021: 2 t/yr, 2022: 1.5 t/yr, 2023: 1.2 t/yr}
    runoff_share: 1 %
  Lower:
    area: 5 km^2
    volume: 0.04 km^3
    outflow: 2.5 m^3/s
    initial_concentration: 120 ng/L
    tributary_load: 1 kg/yr
    transformation_rate: 0.3 1/yr
surveys:
  file: surveys.csv
  basin: {column: lake}
  time: {column: date}
  concentration: {column: ng_L, unit: ng/L}
  error: {column: error}
  synthetic: true
scenarios:
  - {name: Half the loads, years: [2020, 2035], loads: {2024: 0.5}}
