# A walk through a flat with two thermometers and no logger: a verdict on mould for each picture.
# The pictures are simulated (simulation/house.py). `irpipe inspect` drafts such a study; the remarks, the
# window and the board were added to it. The hall's true U is 0.90 W/(m² K).
title: Thermal inspection of a simulated flat
inspection: true
report:
  remarks: The pictures are simulated.
specimens:
  bedroom_corner:
    remark: North-east corner of the bedroom, under the roof (simulated).
    frames: {path: ../sample_images/house/bedroom_corner.jpg, upright: true}
    sensors: {air_inside: {value: 21}, air_outside: {value: 2}, humidity_inside: {value: 55}}
    methods:
      - {method: surface, limit: 0.7}
  kitchen_lintel:
    remark: Lintel over the kitchen window.
    frames: {path: ../sample_images/house/kitchen_lintel.jpg, upright: true}
    sensors: {air_inside: {value: 21}, air_outside: {value: 2}, humidity_inside: {value: 55}}
    regions:
      window: {box: [40, 56, 120, 120]}   # left out, by its name
      lintel: {point: [80, 38]}
    methods:
      - {method: surface, limit: 0.7}
  balcony_floor:
    remark: Floor beside the balcony door.
    frames: {path: ../sample_images/house/balcony_floor.jpg, upright: true}
    sensors: {air_inside: {value: 21}, air_outside: {value: 2}, humidity_inside: {value: 55}}
    methods:
      - {method: surface, limit: 0.7}
  study:
    remark: Dry-lined wall of the study.
    frames: {path: ../sample_images/house/study.jpg, upright: true}
    sensors: {air_inside: {value: 21}, air_outside: {value: 2}, humidity_inside: {value: 55}}
    methods:
      - {method: surface, limit: 0.7}
  hall:
    remark: Outer wall of the hall, with a board hung before it for U.
    frames: {path: ../sample_images/house/hall.jpg, upright: true}
    sensors: {air_inside: {value: 21}, air_outside: {value: 2}, humidity_inside: {value: 55}}
    regions:
      board: {box: [42, 46, 66, 74]}
      wall: {box: [84, 46, 108, 74]}
    methods:
      - {method: surface, limit: 0.7}
      - {method: ir, region: wall, h: {convective: 2.5, board: board}}
