version: 1
kind: chemograph
title: Total nitrogen through a pilot treatment wetland, 2017
credit: >-
  Example data of Johannes Boog's constructed-wetland viewer, under GPL-3.0. He does not say whether
  they are unaltered, so cite no result from them.
origins:
  assumed:
    - The files have no units. They are taken as mg/L and L/d.
    - >-
      The bed is taken to be that of the uranine example, which has the same flow: 4.7 m by 1.2 m,
      holding 2.5 m³ of water.
    - The difference between inflow and outflow is taken as rain and evaporation.
compound: total nitrogen
period: {start: 2017-01-03 10:00, end: 2017-08-29 10:00}
site: {length: 4.7 m, width: 1.2 m, volume: 2.5 m^3}
flow:
  inflow: &flow
    file: lFlow_Daily.csv
    where: {Position: HAp_IN}
    time: {column: RDate}
    value: {column: value, unit: L/d}
  outflow: {<<: *flow, where: {Position: HAp_OUT}}
  remainder: weather
samples:
  inflow: &samples
    file: WQ_Data.csv
    where: {Parameter: TN, SamplePoint: SEP-OUT}
    time: {column: DateTime}
    concentration: {column: value, unit: mg/L}
  outflow: {<<: *samples, where: {Parameter: TN, SamplePoint: HAp-OUT}}
hydraulics: {dataset: ../wetland-uranine}
downloads:
  WQ_Data.csv:
    url: https://raw.githubusercontent.com/joboog/cw_shiny_app/d88ecc2749c8d25791c3dfc891e36e8c8a063491/Data_Example/WQ_Data.csv
    sha256: d4950c8450a9fb06ffb1f3a0ef3d5fc28c6e32270a0507c7ba26b0e3ed21eb7a
  lFlow_Daily.csv:
    url: https://raw.githubusercontent.com/joboog/cw_shiny_app/d88ecc2749c8d25791c3dfc891e36e8c8a063491/Data_Example/lFlow_Daily.csv
    sha256: c10992e53c844db877791f23f41ab22c8ec777f8075537767596778d804ed7ed
