"""Any dialect gives the numbers that were written, and any damage gives a result or an InputError."""

import csv
import io
from contextlib import suppress
from datetime import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from irpipe import InputError
from irpipe.readers.cameras.text_grid import read_grid
from irpipe.readers.loggers import open_log
from irpipe.readers.tables import read_table
from tests.readers.loggers.layouts import LAYOUTS
from tests.readers.loggers.samples import SAMPLES
from tests.readers.tables.files import write
from tests.readers.tables.grids import GRIDS

READINGS = st.integers(-4000, 4000).map(lambda hundredths: hundredths / 100) | st.just(np.nan)
SEEDS = [entry[-1].encode(entry[-2]) for entry in (*SAMPLES.values(), *GRIDS.values())]
SEEDS += [entry[-1].encode() for entry in LAYOUTS.values()]
PIECES = [b'"', b"\n", b",", b";", b"\t", b" ", b"-", b":", b"9" * 25, b"1e999", b"\xb0", b"\0", "²".encode(), b""]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("properties")


@st.composite
def dialects(draw):
    """A function from rows of text and numbers to the bytes of a file."""
    separator, decimal = draw(st.sampled_from(",;\t")), draw(st.sampled_from(".,"))
    end, tail = draw(st.sampled_from(["\n", "\r\n", "\r"])), draw(st.sampled_from([[], [""]]))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    title = draw(st.sampled_from([[], [["Wall A"], []], [["Operator:", "B"], ["Exported:", "2025-01-31"]]]))
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))

    def save(rows):
        text = io.StringIO()
        cells = [
            [cell if isinstance(cell, str) else f"{cell:.2f}".replace(".", decimal) for cell in row] for row in rows
        ]
        writer = csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=end)
        writer.writerows(title + [row + tail for row in cells])
        return text.getvalue().encode(encoding)

    return save


@settings(max_examples=100)
@given(
    dialects(),
    arrays(float, st.tuples(st.integers(1, 12), st.integers(1, 5)), elements=READINGS),
    st.datetimes(datetime(1990, 1, 1), datetime(2060, 1, 1)),
    st.sampled_from(["%Y-%m-%d %H:%M:%S", "%d/%m/%Y %H:%M:%S", "%m/%d/%y %I:%M:%S %p", "%d %b %Y %H:%M:%S"]),
    st.sampled_from(["1s", "10min", "6h"]),
)
def test_a_log_is_read_as_written_or_called_ambiguous(folder, save, values, start, pattern, step):
    times = pd.date_range(start.replace(microsecond=0), periods=len(values), freq=step)
    header = ["Time", *(f"T{column} (°C)" for column in range(values.shape[1]))]
    path = write(
        folder, save([header, *([f"{time:{pattern}}", *row] for time, row in zip(times, values, strict=True))])
    )
    try:
        table = open_log(path).table
    except InputError as error:
        assert "/" in pattern and "ambiguous" in str(error)
    else:
        assert list(table.index) == list(times)
        np.testing.assert_allclose(table, values)


@settings(max_examples=100)
@given(dialects(), arrays(float, st.tuples(st.integers(2, 8), st.integers(4, 12)), elements=READINGS))
def test_a_grid_is_read_as_written(folder, save, values):
    np.testing.assert_allclose(read_grid(write(folder, save(values))).temperatures, values, atol=1e-5)


@settings(max_examples=200)
@given(
    st.sampled_from(SEEDS),
    st.lists(st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 5, 10_000]), st.sampled_from(PIECES)), max_size=4),
)
def test_damage_gives_a_sound_result_or_an_input_error(folder, data, edits):
    for place, removed, piece in edits:
        start = int(place * len(data))
        data = data[:start] + piece + data[start + removed :]
    path = write(folder, data)
    with suppress(InputError):
        table = open_log(path).table
        assert table.index.is_unique and table.index.is_monotonic_increasing and not np.isinf(table).any(axis=None)
    with suppress(InputError):
        table = read_table(path)
        assert {len(column) for column in table.columns} == {len(table.lines)}
    with suppress(InputError):
        assert not np.isinf(read_grid(path).temperatures).any()
