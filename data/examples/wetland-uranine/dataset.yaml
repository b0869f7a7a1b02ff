version: 1
kind: tracer
title: Uranine through a horizontal-flow treatment wetland
credit: >-
  Curve of Boog et al. (2019), Water Research 157, 321-334, as supplied by Masi, Masseroni and
  Castelli (2024) under the MIT licence.
origins:
  sourced:
    - Length, flow and mass are from comments in the source repository.
  assumed:
    - The flow, dosed every 30 minutes, is steady, and no water is lost.
    - The background is the first reading.
    - The points, which look read off a figure, stand for the measurements.
site:
  length: 4.7 m
flow:
  inflow: 0.576 m^3/d
injection:
  time: 0 d
  mass: {uranine: 0.5 g}
curves:
  - tracer: uranine
    station: outlet
    file: Boog_et_al_2019_uranine.csv
    time: {column: 1, unit: d}
    concentration: {column: 2, unit: mg/L}
    background: 0.0095832 mg/L
downloads:
  Boog_et_al_2019_uranine.csv:
    url: https://raw.githubusercontent.com/matteomasi/MOBIDIC-UR-ADR-Benchmark/2fd5c2f7805dd5688ff08bf052d8636b5a4b6107/benchmark_02_hfcw_1D/Boog_et_al_2019_data/Boog_et_al_2019_uranine.csv
    sha256: 9ab344befc20c85acb8cbdb4dd6fa15d53e7da2695ef5b3d90939777ccc8fd4b
