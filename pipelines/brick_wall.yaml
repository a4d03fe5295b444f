# Simulated: two brick walls in a climate chamber, by IR and by flux plate. The showcase.
#
# Each wall has 13 hand-held FLIR frames with a foil patch, from a camera that reads over 1 K too warm.
# True values      U      U_av   C      λ      Ψ bed  Ψ head
#   reference      0.440  0.540  0.467  0.172  0.018  0.007
#   filled         0.270  0.394  0.278  0.102  0.022  0.009
title: Reference and filled brick walls (simulated)
logs: [../sample_images/brick_wall/logger.csv]
specimens:
  reference:
    thickness: 0.368                      # m
    sensors:
      air_inside: Ta_A
      air_outside: Ta_B
      surface_inside: {channel: Ts_A_ref, region: centre}
      surface_outside: Ts_B_ref
      heat_flux: HF_A_ref
    frames:
      path: ../sample_images/brick_wall/reference
      pixel_size: 0.00625                 # m on the wall
      emissivity: 0.93
      reflected_temperature: {foil: foil}
      offset: contact                     # removed frame by frame against surface_inside
      align: true
    regions:                              # pixels of the first frame; `irpipe pick` draws them
      foil: {box: [13, 14, 19, 19]}
      centre: {box: [73, 54, 87, 66]}
      brick: {box: [20, 40, 60, 80]}      # one brick with half of each joint around it
      bed_joint: {line: [[130, 60], [130, 100]], width: 7}
      head_joint: {line: [[60, 21], [100, 21]], width: 15}
    methods:
      - {method: hfm_average}
      - {method: ir, region: centre, average: brick}
      - {method: ir_psi, lines: [bed_joint, head_joint]}
  filled:
    thickness: 0.368
    sensors:
      air_inside: Ta_A
      air_outside: Ta_B
      surface_inside: {channel: Ts_A_fil, region: centre}
      surface_outside: Ts_B_fil
      heat_flux: HF_A_fil
    frames:
      path: ../sample_images/brick_wall/filled
      pixel_size: 0.00625
      emissivity: 0.93
      reflected_temperature: {foil: foil}
      offset: contact
      align: true
    regions:
      foil: {box: [13, 14, 19, 19]}
      centre: {box: [73, 54, 87, 66]}
      brick: {box: [20, 40, 60, 80]}
      bed_joint: {line: [[130, 60], [130, 100]], width: 7}
      head_joint: {line: [[60, 21], [100, 21]], width: 15}
    methods:
      - {method: hfm_average}
      - {method: ir, region: centre, average: brick}
      - {method: ir_psi, lines: [bed_joint, head_joint]}
