# Simulated: the showcase's hollow-brick wall, calculated as designed and fitted to its thermogram as built.
#
# The design takes the mortar to be an insulating one, of 0.3 W/(m K). The simulated wall's is 0.7.
# Its other true values head brick_wall.yaml, under `reference`.
title: A hollow-brick wall, as designed and as built (simulated)
logs: [../sample_images/brick_wall/logger.csv]
specimens:
  wall:
    thickness: 0.368                      # m
    sensors:
      air_inside: Ta_A
      air_outside: Ta_B
      surface_inside: {channel: Ts_A_ref, region: centre}
      surface_outside: Ts_B_ref
      heat_flux: HF_A_ref
    frames:
      path: ../sample_images/brick_wall/reference
      flat: ../sample_images/brick_wall/flat
      pixel_size: 0.00625
      emissivity: 0.93
      reflected_temperature: {foil: foil}
      offset: contact
      align: true
    regions:
      foil: {box: [13, 14, 19, 19]}
      centre: {box: [73, 54, 87, 66]}
      brick: {box: [20, 40, 60, 80]}
      courses: {box: [8, 26, 152, 114]}
    methods:
      - {method: hfm_average}
      - {method: ir, region: centre, average: brick}
      - &wall
        method: masonry
        name: designed
        plan: ../sample_images/brick_wall/unit.yaml   # the slots hold air
        height: 0.238
        joints: {bed: 0.012, head: 0.008, conductivity: 0.3, uncertainty: 0.1}
        plaster: {inside: &coat {thickness: 0.01, conductivity: 0.55}, outside: *coat}
      - <<: *wall
        name: built
        fit: {region: courses, materials: [unit, joints]}
