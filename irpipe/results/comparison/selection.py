"""Which rows take part in the comparison."""

from collections.abc import Iterable

from irpipe.results import Result

CELSIUS = "°C"

# Shown in one plot, since users set them side by side anyway; their basis keeps them apart.
_RELATIVES = {"U_av": "U"}
_MOST_VARIANTS = 6


def family(row: Result) -> tuple[str, str]:
    return _RELATIVES.get(row.quantity, row.quantity), row.unit


def series(rows: Iterable[Result]) -> list[list[Result]]:
    """Rows that differ only in their part."""
    found: dict[tuple[str, str, str], list[Result]] = {}
    for row in rows:
        found.setdefault((row.specimen, row.method, row.quantity), []).append(row)
    return list(found.values())


def repeats(rows: list[Result]) -> list[Result]:
    """The parts of one series that its row without a part stands for: numbered runs, or a sweep.

    A few parts named in words are variants, such as a corrected value beside the plain one, and stand for themselves.
    """
    parts = [row for row in rows if row.part is not None]
    numbered = all(any(character.isdigit() for character in row.part or "") for row in parts)
    return parts if len(parts) < len(rows) and (numbered or len(parts) > _MOST_VARIANTS) else []


def compared_rows(rows: Iterable[Result]) -> list[Result]:
    """Everything but repeats, and a survey's conditions: its temperatures, and what is noted as merely given."""
    answers = [row for row in rows if not (row.method == "correction" and (row.unit == CELSIUS or row.note))]
    answers.sort(key=lambda row: row.method == "correction")
    left_out = {row for group in series(answers) for row in repeats(group)}
    return [row for row in answers if row not in left_out]
