version: 1
kind: tracer
title: Tres Rios wetland Cobble 2 (C2), bromide
credit: >-
  Parameters of Keefe, Barber, Runkel, Ryan, McKnight and Wass (2004), Water Resources Research 40,
  W01201, doi:10.1029/2003WR002130.
origins:
  printed:
    - The size of the basin, the flows and the injection are from Table 1.
    - The synthetic curve is computed from the transport parameters of Table 3.
    - The inlet is a prescribed concentration.
  assumed:
    - The curve is hourly for 300 h, with a background of zero and normal noise of 1 % of its peak.
    - The domain ends at the outlet with a zero gradient. The paper does not say where it ends.
site:
  length: 275 m
  width: 35 m
  volume: 4780 m^3
flow:
  inflow: 1440 m^3/d
  outflow: 707 m^3/d
  evaporation: 88 m^3/d
injection:
  time: 0 h
  duration: 8.17 min
  concentration: {bromide: 9610 mg/L}
curves:
  - tracer: bromide
    station: outlet
    file: bromide.csv
    time: {column: time_h, unit: h}
    concentration: {column: bromide_mg_L, unit: mg/L}
    background: 0 mg/L
    synthetic: true  # remove this line if you replace the file with the measured curve
model:
  inlet: concentration
