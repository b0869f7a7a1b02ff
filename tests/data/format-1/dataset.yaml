version: 1
kind: tracer
title: Stored with format 1
site: {length: 100 m, volume: 30 m^3}
flow:
  inflow: {file: readings.csv, time: {column: hours, unit: h}, value: {column: flow, unit: m^3/h}}
  evaporation: 1 m^3/d
injection: {time: 0 h, duration: 10 min, mass: {dye: 1 kg}}
curves:
  - tracer: dye
    file: readings.csv
    time: {column: hours, unit: h}
    concentration: {column: dye, unit: mg/L}
    background: 0.2 mg/L
    window: [0 h, 60 h]
    parameters: {dispersion: {min: 0.001 m^2/s}}
    synthetic: true
model: {fit: [transient_storage], inlet: flux}
simulations:
  - {name: Spill, mass: 2 kg}
