version: 1
kind: lakes
title: Atrazine in the Great Lakes, 1991 to 1994
credit: >-
  Surveys, loads and rates of Schottler and Eisenreich (1997), Mass balance model to quantify
  atrazine sources, transformation rates, and trends in the Great Lakes.
origins:
  printed:
    - The surveys are Table 1, the use Table 3B, the air Table 4, and the rates Table 7.
    - The season, the shares of runoff, the deposition and the compound's properties are from the text.
  sourced:
    - The areas and volumes of the whole lakes are those of the US EPA's Great Lakes Atlas.
  assumed:
    - The sizes of Erie's three basins, and the rates of sedimentation, are inferred from Table 5.
    - The surveys are dated 1 September. The paper gives only their years.
    - Superior's survey of 1991 was made in 1990. Like the paper, we count it under 1991.
    - Air below the limit of 0.01 ng/m³ is taken as half of that.
    - Superior is flushed in 173 years, which Table 7 shortens to 0.005/yr.
    - After 1994 the runoff to Erie is 1 %, as for the other lakes.
    - >-
      The hindcast's load rises evenly from 1960 to 12 t/yr in 1975; the authors plotted theirs. Here
      the record's own loads take over in 1991, while the study's Figure 6 keeps 12 t/yr.
compound: atrazine
years: [1991, 1994]
defaults:
  stratification: none  # the paper models every basin as one well-mixed box
  use: {file: use.csv, year: {column: year}, value: {unit: kg/yr}}
  runoff_share: 1 %
  season: [0.01, 0.01, 0.01, 0.05, 0.2, 0.5, 0.15, 0.03, 0.01, 0.01, 0.01, 0.01]
  air_concentration: {file: air.csv, month: {column: month}, value: {unit: ng/m^3}}
  particle_share: 0.9
  deposition_velocity: 0.2 cm/s
  transfer_velocity: 1e-3 m/month
  air_water_ratio: 1e-7
  distribution_coefficient: 50 L/kg  # a Koc of 200 L/kg, on solids that are a quarter carbon
basins:
  Superior:
    area: 82100 km^2
    volume: 12100 km^3
    flushing_rate: 0.0058 1/yr
    drains_to: Huron
    initial_concentration: 3.5 ng/L
    transformation_rate: 0.01 1/yr
    wet_deposition: 10 ug/m^2/yr
    sediment_accumulation: 190 g/m^2/yr
  Michigan:
    area: 57800 km^2
    volume: 4920 km^3
    flushing_rate: 0.016 1/yr
    drains_to: Huron
    initial_concentration: 35 ng/L
    transformation_rate: 0.05 1/yr
    wet_deposition: 40 ug/m^2/yr
    sediment_accumulation: 240 g/m^2/yr
  Huron:
    area: 59600 km^2
    volume: 3540 km^3
    flushing_rate: 0.048 1/yr
    drains_to: Erie-west
    initial_concentration: 21 ng/L
    transformation_rate: 0.075 1/yr
    wet_deposition: 15 ug/m^2/yr
    sediment_accumulation: 230 g/m^2/yr
  Erie-west:
    area: 3333 km^2
    volume: 25.3 km^3
    flushing_rate: 7.7 1/yr
    drains_to: Erie-central
    initial_concentration: 30 ng/L
    transformation_rate: 0.3 1/yr
    wet_deposition: 60 ug/m^2/yr
    sediment_accumulation: 3750 g/m^2/yr
    runoff_share: &erie {1991: 1 %, 1992: 0.5 %, 1993: 2 %, 1994: 0.5 %}
    fitted: false  # it is not well mixed, and is flushed too fast to show a rate
  Erie-central:
    area: 16250 km^2
    volume: 305.4 km^3
    flushing_rate: 0.61 1/yr
    drains_to: Erie-east
    initial_concentration: 109 ng/L
    transformation_rate: 0.13 1/yr
    wet_deposition: 40 ug/m^2/yr
    sediment_accumulation: 860 g/m^2/yr
    runoff_share: *erie
  Erie-east:
    area: 6117 km^2
    volume: 153.3 km^3
    flushing_rate: 1.25 1/yr
    drains_to: Ontario
    initial_concentration: 112 ng/L
    transformation_rate: 0.09 1/yr
    wet_deposition: 20 ug/m^2/yr
    sediment_accumulation: 910 g/m^2/yr
    runoff_share: *erie
  Ontario:
    area: 18960 km^2
    volume: 1640 km^3
    flushing_rate: 0.13 1/yr
    initial_concentration: 85 ng/L
    transformation_rate: 0.07 1/yr
    wet_deposition: 20 ug/m^2/yr
    sediment_accumulation: 330 g/m^2/yr
surveys:
  file: surveys.csv
  basin: {column: basin}
  year: {column: year}
  sampled_on: 09-01
  concentration: {column: atrazine_ng_L, unit: ng/L}
  error: {column: standard_deviation}
fits:
  - &by_lake
    name: Lake by lake
    basins: [Superior, Michigan, Huron, [Erie-west, Erie-central, Erie-east], Ontario]
  - name: All together
    basins: [[Superior, Michigan, Huron, Erie-central, Erie-east, Ontario]]
  - {<<: *by_lake, name: With a free start, free_start: true}
  - {<<: *by_lake, name: Tributaries × 0.5, scale: {tributary: 0.5}}
  - {<<: *by_lake, name: Tributaries × 1.5, scale: {tributary: 1.5}}
scenarios:
  - &future
    name: Constant use
    years: [1991, 2010]
    rates: given
    basins: {Erie-west: &usual {runoff_share: 1 %}, Erie-central: *usual, Erie-east: *usual}
  - {<<: *future, name: Use falls 5 % a year, yearly_change: -5 %}
  - {<<: *future, name: Ban, loads: {1995: 0.05, 1996: 0}}
  - {<<: *future, name: "Constant use, fitted rates", rates: Lake by lake}
  - name: Hindcast
    years: [1960, 1994]
    rates: given
    loads: {1960: 0.0333, 1974: 0.9667, 1975: 1}  # the use over today's, at the middle of each year
    basins: {Michigan: {tributary_load: 12 t/yr, use: 0, wet_deposition: 0, air_concentration: 0}}
