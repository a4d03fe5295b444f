# The five plane-source set-ups of Johansson and co-workers, simulated and set beside their measured rises.
# Properties and rises are from Table 1 and §3.1 of the follow-up to Johansson, Adl-Zarrabi and Hagentoft 2012
# (doi:10.1016/j.foar.2012.09.004). Like the papers, the model has no contact resistance and no loss through the leads.
title: Five plane-source set-ups, simulated against measured
specimens:
  EPS:
    heat_capacity: 51040
    methods:
      - &run {method: tps, sensor: disc, power: 0.02, radius: 0.0064, duration: 160, conductivity: 0.032, measured_rise: 8.0}
  EPS under aluminium:
    heat_capacity: 51040
    methods:
      - <<: *run
        film: {thickness: 0.00001, conductivity: 226, heat_capacity: 2484000}
        measured_rise: 1.6
  EPS under laminate:
    heat_capacity: 51040
    methods:
      - <<: *run
        film: &laminate {thickness: 0.0001, conductivity: 2.0, heat_capacity: 1980000}
        measured_rise: 6.1
  evacuated panel:
    heat_capacity: 148750
    methods:
      - <<: *run
        film: *laminate
        conductivity: 0.004
        measured_rise: 7.8
  punctured panel:
    heat_capacity: 148750
    methods:
      - <<: *run
        film: *laminate
        conductivity: 0.020
        measured_rise: 5.3
