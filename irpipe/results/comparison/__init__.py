"""Methods, specimens and runs side by side. It reads the results table and knows no method."""

from dataclasses import dataclass
from itertools import permutations

from irpipe.results import Result
from irpipe.results.comparison.difference import Difference, difference
from irpipe.results.comparison.origins import Origins
from irpipe.results.comparison.pairs import Pairing
from irpipe.results.comparison.selection import CELSIUS, compared_rows, family, series
from irpipe.results.stored import ResultSet

__all__ = ["Comparison", "Difference", "compare"]

# Beyond this many rows, every pair would be thousands of lines that nobody reads.
ALL_PAIRS_UP_TO = 16


@dataclass(frozen=True)
class Comparison:
    """One quantity. `differences` are against the reference; `others` are the remaining pairs, both ways round."""

    quantity: str
    unit: str
    rows: list[Result]
    differences: list[Difference]
    others: list[Difference]


def compare(results: ResultSet) -> list[Comparison]:
    """A comparison for each quantity that more than one method, specimen or run gives."""
    if results.study.get("inspection"):
        return []
    families: dict[tuple[str, str], list[Result]] = {}
    for row in compared_rows(results.rows):
        families.setdefault(family(row), []).append(row)
    origins = Origins(results)
    found = [_comparison(*key, rows, origins, results.reference) for key, rows in families.items() if _is_varied(rows)]
    return [one for one in found if one.differences or (one.unit != CELSIUS and len(series(one.rows)) > 1)]


def _is_varied(rows: list[Result]) -> bool:
    """The parts of one method alone, such as its joints, are no comparison."""
    return len(series(rows)) > 1 or (len(rows) > 1 and any(row.part is None for row in rows))


def _comparison(quantity: str, unit: str, rows: list[Result], origins: Origins, reference: str | None) -> Comparison:
    pairing = Pairing(rows, origins, reference)
    leading = pairing.against_reference()
    every = permutations(rows, 2) if len(rows) <= ALL_PAIRS_UP_TO else ()
    taken = set(leading)
    others = [(row, base) for base, row in every if pairing.comparable(row, base) and (row, base) not in taken]
    if len({row.quantity for row in rows}) == 1:
        quantity = rows[0].quantity
    differences, remaining = ([difference(*pair, origins) for pair in pairs] for pairs in (leading, others))
    return Comparison(quantity, unit, rows, differences, remaining)
