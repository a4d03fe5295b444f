import pytest

from irpipe import InputError
from irpipe.readers import text
from irpipe.readers.text import read_text
from tests.readers.tables.files import write


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends(tmp_path, encoding, end):
    assert read_text(write(tmp_path, f"Außen (°F){end}1.5{end}", encoding)) == "Außen (°F)\n1.5\n"


@pytest.mark.parametrize(
    ("words", "encoding"),
    [("温度 (℃)", "cp932"), ("温度 (℃)", "gb18030"), ("Время;Температура внутренней поверхности стены", "cp1251")],
)
def test_other_scripts(tmp_path, words, encoding):
    assert read_text(write(tmp_path, words, encoding)) == words


def test_padding_after_a_power_cut_is_dropped(tmp_path):
    assert read_text(write(tmp_path, b"a,b\n" + b"\0" * 508)) == "a,b\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (bytes(range(256)), "binary"),
        (b"1,2\n" * 400 + b"3\x005\n", "line 401"),
        ("a,b".encode("utf-16")[:-1], "cut short"),
        (b"1" * 3000, "limit"),
    ],
    ids=["binary", "zeros", "cut", "large"],
)
def test_refusals(tmp_path, monkeypatch, data, cause):
    monkeypatch.setattr(text, "MOST_TEXT_BYTES", 2000)
    with pytest.raises(InputError, match=cause):
        read_text(write(tmp_path, data))
