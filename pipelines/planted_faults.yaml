# Simulated: three days on site with five faults planted, for the audit to find.
#
# The camera reads 1 K too cold and its clock is an hour ahead. Ta_B spikes five times, Ts_B freezes for five hours,
# and Ts_A falls off the wall on the third day. True values: U 0.489, U_av 0.541, C 0.541, Ψ bed 0.0150, Ψ head 0.0096.
#
# Run it as it stands, read the findings, then switch on the three commented lines and run it again.
title: A survey with planted faults (simulated)
logs: [../sample_images/planted_faults/logger.csv]
# exclude_flagged: true
specimens:
  wall:
    thickness: 0.368
    sensors:
      air_inside: Ta_A
      air_outside: Ta_B
      surface_inside: {channel: Ts_A, region: centre}
      surface_outside: Ts_B
      heat_flux: HF_A
    frames:
      path: ../sample_images/planted_faults/frames
      pixel_size: 0.010417
      emissivity: 0.93
      reflected_temperature: {foil: foil}
      # clock_offset: auto
      # offset: -1.0
    regions:
      foil: {box: [8, 9, 11, 12]}
      centre: {box: [44, 32, 52, 40]}
      brick: {box: [12, 24, 36, 48]}
      courses: {box: [0, 14, 96, 72]}
    methods:
      - {method: hfm_average}
      - {method: ir, region: centre, average: brick}
      - {method: ir_psi, joints: courses}
