version: 1
kind: tracer
title: Three tracers through the Kortright bioretention cell
credit: >-
  Data of T. F. M. Rodgers and co-workers, under the MIT licence. See Rodgers et al. (2022),
  doi:10.1021/acs.est.1c07555.
origins:
  sourced:
    - The masses, the time of the injection and the outflow are from the authors' model input.
  assumed:
    - The masses are in grams, which the file does not say.
flow:
  outflow:
    file: timeseries_tracertest630Max_Kortright_AllChems.xlsx
    time: {column: time, unit: h}
    value: {column: Qout_meas, unit: m^3/h}
injection:
  time: 0.8333 h
  mass: {bromide: 38.278 g, benzotriazole: 76.273 g, rhodamine: 27.933 g}
curves:
  - &outlet
    tracer: bromide
    station: outlet
    file: Tracer_test_measurements.xlsx
    time: {column: Time(hrs), unit: h}
    concentration: {column: Bromide_meas(mg/L), unit: mg/L}
    background: 0 mg/L
  - <<: *outlet
    tracer: benzotriazole
    concentration: {column: Benzotriazole_meas(mg/L), unit: mg/L}
  - <<: *outlet
    tracer: rhodamine
    concentration: {column: Rhodamine_meas(mg/L), unit: mg/L}
downloads:
  Tracer_test_measurements.xlsx:
    url: https://raw.githubusercontent.com/tfmrodge/BioretentionBlues/6683922d0a38224112f28ece209f87b0d865ed30/Tracer_test_measurements.xlsx
    sha256: 7016367775f08131f854df7a6c3f93922279886a0d6b309f3ed8a5f61217b657
  timeseries_tracertest630Max_Kortright_AllChems.xlsx:
    url: https://raw.githubusercontent.com/tfmrodge/BioretentionBlues/6683922d0a38224112f28ece209f87b0d865ed30/timeseries_tracertest630Max_Kortright_AllChems.xlsx
    sha256: 98110face246d13bd88c926c03ded2fa232c745aae531c2bd2213c4fcbfefd98
