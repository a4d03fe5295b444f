# λ of one insulation board by plane source, heat flow probe, apparatus and infrared camera, in one plot.
# The data are simulated (simulation/transients.py). True values: λ = 0.035 W/(m K), ρc = 60,000 J/(m³ K).
# The TPS power is 0.7 % low, the probe reads 1.2 % high, the apparatus 1 % low, and the camera 0.15 K high.
title: One simulated board, four methods
logs: [../sample_images/lambda_methods/hot_box.csv]
uncertainty:
  camera_offset: 0.2     # a camera that was checked against a reference
  heat_capacity: 0.05
specimens:
  board:
    thickness: 0.03
    heat_capacity: 60000
    sensors: {air_inside: Air warm, air_outside: Air cold, surface_outside: Face cold, ir_surface: Camera}
    methods:
      - {method: hfm_apparatus, path: ../sample_images/lambda_methods/apparatus.csv}
      - {method: tps, path: ../sample_images/lambda_methods/hot_disk.xlsx, rings: 16}
      - method: probe
        path: ../sample_images/lambda_methods/probe.csv
        sink_temperature: 6
        initial_temperature: 21
        probe: {thickness: 0.001, conductivity: 0.293, heat_capacity: 2830000, calibration: 0.00568}
      - {method: ir, h: 7.7}
