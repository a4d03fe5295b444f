from pathlib import Path

import pytest

import irpipe

PIPELINES = Path(__file__).parents[3] / "pipelines"


def test_the_folder_of_panels_gives_the_states_it_was_simulated_with():
    table = irpipe.run(PIPELINES / "vacuum_panels.yaml").table.query("quantity == 'lambda'")
    by_method = {method: rows.note.tolist() for method, rows in table.groupby("method")}
    assert by_method["probe"] == ["intact", "intact", "aged", "punctured", "intact", "undecided"]
    assert by_method["tps"] == ["intact", "aged", "punctured"]


def test_four_methods_cover_the_boards_true_lambda():
    table = irpipe.run(PIPELINES / "lambda_methods.yaml").table.query("quantity == 'lambda'")
    assert set(table.kind) == {"tps", "probe", "hfm_apparatus", "ir"}
    assert ((table.low < 0.035) & (table.high > 0.035)).all()


def test_the_papers_study_deviates_from_the_measurements_as_published():
    table = irpipe.run(PIPELINES / "tps_papers.yaml").table.query("quantity == 'temperature_rise'")
    ratios = table[table.part.isna()].value.to_numpy() / table[table.part == "measured"].value.to_numpy()
    assert ratios - 1 == pytest.approx([0.30, -0.17, -0.17, -0.058, -0.038], abs=0.012)
