# Ψ of a steel stud four ways, two measured and two calculated, as in Table 7 of Carmagnini 2018.
# The thesis has ExpA 0.0694, ExpB 0.0616, NumA 0.0687 and NumB 0.0668 W/(m K).
title: Plasterboard wall with a steel stud (Carmagnini 2018)
logs: [../sample_images/stud_wall/thermocouples.csv]  # its Table 17
reference: NumA
specimens:
  stud_wall:
    methods:
      - method: two_flux_psi  # the apparatus's flux without and with the stud: its Table 3
        name: ExpA
        flux_1d: 9.588
        flux_2d: 15.050
        width: 0.254
        temperatures: [35, 15]
      - method: profile_psi  # thermocouples under the upper mat; T1 also stands for the far end
        name: ExpB
        temperatures: [35, 15]
        resistance: 0.26745
        last: 11
        channels: &channels [T1, T2, T3, T4, T5, T6, T7, T8, T9, T10, T11, T12, T13, T14, T15, T16, T1]
        positions: &positions [0, 0.03175, 0.0635, 0.079375, 0.09525, 0.10319, 0.11113, 0.119065, 0.127,
                               0.13494, 0.14288, 0.150815, 0.15875, 0.174625, 0.1905, 0.22225, 0.254]
      - method: section  # the calculated heat flow
        name: NumA
        path: ../sample_images/stud_wall/foam_mats.yaml
      - method: section  # the same sensors in the calculated field, with the real ones drawn over them
        name: NumB
        path: ../sample_images/stud_wall/foam_mats.yaml
        thermocouples: {positions: *positions, resistance: 0.26745}
        measured: {channels: *channels, positions: *positions, temperatures: [35, 15]}
        last: 11
