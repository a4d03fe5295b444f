# A steel stud in a plasterboard wall, between rubber mats of 9.735 mm (Carmagnini 2018, Annex A).
format_version: 1
unit: mm
materials: {rubber: 0.199, plasterboard: 0.188, wool: 0.033, filler: 0.27, steel: 52}
shapes:
  - {material: rubber, box: [0, -9.735, 254.1, 78.045]}
  - {material: plasterboard, box: [0, 0, 254.1, 68.31]}
  - {material: wool, box: [0, 9.57, 254.1, 58.74]}
  # Filler over the boards' tapered edges, and in the joints between them.
  - {material: filler, box: [66, 0, 188.1, 3.135]}
  - {material: filler, box: [66, 65.175, 188.1, 68.31]}
  - {material: filler, box: [126.225, 0, 127.875, 9.57]}
  - {material: filler, box: [126.225, 58.74, 127.875, 68.31]}
  # The stud's web, flanges and lips.
  - {material: steel, box: [150.893, 9.57, 151.553, 58.74]}
  - {material: steel, box: [102.547, 9.57, 151.553, 10.23]}
  - {material: steel, box: [102.547, 58.08, 151.553, 58.74]}
  - {material: steel, box: [102.547, 9.57, 103.207, 15.51]}
  - {material: steel, box: [102.547, 52.8, 103.207, 58.74]}
boundaries:
  - {name: upper plate, path: [[0, 78.045], [254.1, 78.045]], temperature: 35, resistance: 0}
  - {name: lower plate, path: [[0, -9.735], [254.1, -9.735]], temperature: 15, resistance: 0}
flanking:
  - {cut: [[0, -9.735], [0, 78.045]], length: 254.1}
lines:
  upper face: [[0, 68.31], [254.1, 68.31]]
