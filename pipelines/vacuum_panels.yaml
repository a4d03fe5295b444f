# A folder of vacuum panels to one table of verdicts, by heat flow probe and by transient plane source.
# The data are simulated (simulation/transients.py). The cores' true λ, in W/(m K):
# A 0.0041, B 0.0044, C 0.0076, D 0.0203, E 0.0039, F 0.0059. F lies between intact and aged on purpose.
title: Six simulated vacuum panels
specimens:
  delivery:
    thickness: 0.02
    heat_capacity: 148750
    methods:
      - method: probe
        path: ../sample_images/vacuum_panels/probe
        sink_temperature: 6
        initial_temperature: 21
        probe: {thickness: 0.001, conductivity: 0.293, heat_capacity: 2830000, calibration: 0.00568}
        panel: fumed_silica
      - method: tps
        path: ../sample_images/vacuum_panels/tps
        power: 0.02
        radius: 0.006403
        rings: 16
        film: {thickness: 0.0001, conductivity: 2.0, heat_capacity: 1980000}
        panel: fumed_silica
