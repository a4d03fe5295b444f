# Measured: U_av of a reference and an aerogel-filled brick wall, from the tables of Carmagnini (2018).
#
# The readings are those of Tables 9, 20 and 21 of that thesis (Politecnico di Torino), which reports 0.540 and
# 0.394 W/(m² K). The surface temperatures were read off the images with no offset removed, and the intervals show
# what that costs.
title: Reference and aerogel-filled brick walls (Carmagnini 2018)
logs: [../sample_images/thesis_bricks/readings.csv]
reference: filled                # the thesis's 37 % is relative to the filled wall
specimens:
  reference:
    sensors: {air_inside: Ta_A_ref, air_outside: Ta_B_ref, ir_average: IR_av_ref}
    methods:
      - {method: ir, h: 7.163}
  filled:
    sensors: {air_inside: Ta_A_fil, air_outside: Ta_B_fil, ir_average: IR_av_fil}
    methods:
      - {method: ir, h: 6.521}   # Table 21; the thesis's text gives 6.724
