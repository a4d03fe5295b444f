# Calculated Ψ of a steel stud against the joint filler's conductivity: the 40 BISCO runs of Carmagnini 2018.
# BISCO's heat flows are in sample_images/stud_wall/bisco.csv.
title: Steel stud under four mats, with ten fillers (Carmagnini 2018)
specimens:
  no_mats:
    methods:
      - method: section
        path: ../sample_images/stud_wall/no_mats.yaml
        sweep: &fillers
          materials: {filler: [0.03, 0.06, 0.09, 0.12, 0.15, 0.18, 0.21, 0.24, 0.27, 0.30]}
  thin_mats:
    methods:
      - {method: section, path: ../sample_images/stud_wall/thin_mats.yaml, sweep: *fillers}
  thick_mats:
    methods:
      - {method: section, path: ../sample_images/stud_wall/thick_mats.yaml, sweep: *fillers}
  foam_mats:
    methods:
      - {method: section, path: ../sample_images/stud_wall/foam_mats.yaml, sweep: *fillers}
