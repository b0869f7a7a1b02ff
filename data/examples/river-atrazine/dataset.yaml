version: 1
kind: chemograph
title: St. Joseph River atrazine, routed through wetland EW3
credit: >-
  Samples of the US Geological Survey, from LOADEST example 2 (Runkel, Crawford and Cohn 2004), in
  the public domain.
origins:
  printed:
    - The wetland, its mean flows and its rate are EW3 and run 1 of Alvord and Kadlec (1996).
  assumed:
    - This wetland is not on this river. The run shows what one like it would do.
    - The file has no units. They are taken as µg/L.
    - The flows and the rate hold all year. The network is that of the Des Plaines study.
    - The samples are too few to catch every peak, so the days above the threshold are rough.
compound: atrazine
period: {start: 1996-03-07 11:30}
site: {area: 2.22 ha, depth: 0.50 m}
flow: {inflow: 1560 m^3/d, rain: 65 m^3/d, evaporation: 114 m^3/d}
samples:
  inflow:
    file: app2.calib.RData
    time: {column: DATES, clock: TIMES}
    concentration: {column: Atrazine, unit: ug/L}
threshold: 3 ug/L
network: {tanks: 3, plug_share: 0.107, dead_share: 0.30, exchange_ratio: 0.335}
models:
  - {name: EW3, parameters: {areal_rate: 14.4 m/yr}}
downloads:
  app2.calib.RData:
    url: https://raw.githubusercontent.com/USGS-R/rloadest/8a8119f0b34264fab3b4d32af1f497b4f7d521d2/data/app2.calib.RData
    sha256: 535bbc9c3c4b6bdf70c26f3e3cbadd00a519e45dff24bcca74cea7036dfe24ce
