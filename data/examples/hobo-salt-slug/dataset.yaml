version: 1
kind: tracer
title: Salt-dilution gauging of the Miellajokka
credit: Data of Gerard Rocher-Ros, Umeå University, under the GPL-3.0.
origins:
  sourced:
    - The mass of salt and the calibration are from the author's note.
  assumed:
    - >-
      The time of the injection is not given. Times count from a reading just before the rise, so
      they are not travel times. The discharge does not depend on this.
    - The window ends before a step in the readings, about 19 minutes after that.
timezone: UTC+02:00
injection:
  time: 2016-07-22 19:34:18
  mass: {salt: 3005.2 g}
curves:
  - tracer: salt
    station: logger
    file: sample_data.csv
    time: {column: 2, format: "%m/%d/%y %I:%M:%S %p", am_pm: [fm, em]}
    concentration: {column: 3, unit: uS/cm}
    calibration: {slope: 0.4441 (mg/L)/(uS/cm)}
    background: {before: [-200 s, -1 s]}
    window: [0 s, 1100 s]
downloads:
  sample_data.csv:
    url: https://raw.githubusercontent.com/rocher-ros/dischargeApp_shiny/416f0be75bd6342c7adac113fabf00501bb824a9/sample_data.csv
    sha256: e54912192b9baaef338143ecef1abee4cf5bb2ece5b9abb392e5dadc185fbfbb
