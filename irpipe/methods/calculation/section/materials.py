"""Common materials by exact name, with their conductivity in W/(m K)."""

MATERIALS = {
    # Design values of EN 12524:2000, as tabulated by the `ht` library. A number in a name is the density in kg/m³.
    "aluminium_alloy": 160.0,
    "copper": 380.0,
    "steel": 50.0,
    "stainless_steel": 17.0,
    "concrete_1800": 1.15,
    "concrete_2000": 1.35,
    "concrete_2200": 1.65,
    "concrete_2400": 2.0,
    "reinforced_concrete": 2.3,  # 1 % of steel
    "granite": 2.8,
    "sandstone": 2.3,
    "sand_and_gravel": 2.0,
    "clay_soil": 1.5,
    "ceramic_tile": 1.3,
    "glass": 1.0,
    "gypsum_plaster": 0.57,
    "lime_plaster": 0.8,
    "plasterboard": 0.25,
    "timber_500": 0.13,
    "timber_700": 0.18,
    "plywood_500": 0.13,
    "osb": 0.13,
    "bitumen_sheet": 0.23,
    "epdm": 0.25,
    "pvc": 0.17,
    # Typical values of the ASHRAE Handbook, from the same library. Products differ: prefer a declared value.
    "brick_1600": 0.675,
    "brick_1920": 0.895,
    "mineral_wool": 0.036,
    "eps": 0.0355,
    "cellular_glass": 0.048,
}
