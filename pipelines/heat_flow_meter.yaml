# Flux plates in turning weather and in a chamber, and a laboratory apparatus (simulated).
# Made by `python -m simulation.heat_flow_meter`. True values:
#   brick wall   U = 1.897 and C = 2.800 W/(m² K)
#   block wall   U = 0.4227 and C = 0.4555 W/(m² K)
#   board        λ = 0.0330 W/(m K) at 10 °C, rising by 0.00012 for each kelvin
title: Heat flow meters (simulated)
logs:
  - ../sample_images/heat_flow_meter/field.csv
  - ../sample_images/heat_flow_meter/chamber.csv
specimens:
  # Four days that turn mild. The wall stores heat, so the plain average fails its criteria.
  brick wall:
    layers:
      - {name: brick, thickness: 0.25, conductivity: 0.7, heat_capacity: 1500000}
    sensors:
      air_inside: Ta_in
      air_outside: Ta_out
      surface_inside: Ts_in
      surface_outside: Ts_out
      heat_flux: {channel: plate, sensitivity: 60}
    methods: [hfm_average, hfm_dynamic, design]
  # The log starts as the chamber is switched on, and an operator is inside for its last three hours.
  block wall:
    thickness: 0.33
    sensors:
      air_inside: Ta_in_lab
      air_outside: Ta_out_lab
      surface_inside: Ts_in_lab
      surface_outside: Ts_out_lab
      heat_flux: q_in_lab
    methods:
      - method: hfm_average
        windows:
          before: [2025-02-13 15:00, 2025-02-13 20:45]
          during: [2025-02-13 21:00, 2025-02-13 23:45]
  board:
    methods:
      - {method: hfm_apparatus, path: ../sample_images/heat_flow_meter/board.tst}
