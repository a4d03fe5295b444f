import pytest

from irpipe.readers.tables.labels import channel_key, split_label, split_labels


@pytest.mark.parametrize(
    ("label", "name", "unit"),
    [
        ("T (°C)", "T", "°C"),
        ("T（℃）", "T", "°C"),
        ("T (Â°F)", "T", "°F"),
        ("T [deg F] north", "T north", "°F"),
        ("T/K", "T", "K"),
        ("Temp, °F (wall)", "Temp (wall)", "°F"),
        ("Temp F", "Temp", "°F"),
        ("T in ºC", "T", "°C"),
        ("T_degF_avg", "T_degF_avg", "°F"),
        ("q W/m2", "q", "W/m²"),
        ("q / W m⁻²", "q", "W/m²"),
        ("h (W/(m²K))", "h", "W/(m² K)"),
        ("Intensity, lum/ft²", "Intensity", "lum/ft²"),
        ("SIGNAL (ΜV)", "SIGNAL", "µV"),
        ("Flow [sccm]", "Flow", "sccm"),
        ("T (inside)", "T (inside)", ""),
        ("T(1)", "T(1)", ""),
        ("Sensor F", "Sensor F", ""),
        ("T min", "T min", ""),
        ("T_s", "T_s", ""),
    ],
)
def test_name_and_unit(label, name, unit):
    assert split_label(label) == (name, unit)


def test_letters_in_a_series_are_not_units():
    labels = ["T (N)", "T (S)", "T (F)"]
    assert split_labels(labels) == [(label, "") for label in labels]
    assert split_labels(["T (C)", "T (F)"]) == [("T", "°C"), ("T", "°F")]


def test_names_match_without_case_and_spacing():
    assert channel_key(" T3  Pyran\u00a0UP") == channel_key("t3pyranup") != channel_key("t3_pyran_up")
