"""Which value is set against which."""

from collections import Counter, defaultdict

from irpipe.results import Result
from irpipe.results.comparison.difference import is_like
from irpipe.results.comparison.origins import Origins
from irpipe.results.comparison.selection import CELSIUS

DEFAULT_REFERENCE = "hfm_average"

Pair = tuple[Result, Result]


class Pairing:
    """The rows of one quantity, ranked: the named reference first, then as they come."""

    def __init__(self, rows: list[Result], origins: Origins, reference: str | None) -> None:
        self._rows, self._origins = rows, origins
        self._counts = Counter((row.specimen, row.method, row.quantity) for row in rows)
        self._specimens: dict[str, list[Result]] = defaultdict(list)
        for row in sorted(rows, key=lambda row: _method_rank(row, reference)):
            self._specimens[row.specimen].append(row)
        names = {row.specimen: origins.of(row) for row in rows}
        self._runs: dict[str, list[str]] = {
            run: [] for run in sorted((origin.run for origin in names.values()), key=lambda run: run != reference)
        }
        for name in sorted(names, key=lambda name: reference not in (name, names[name].specimen)):
            self._runs[names[name].run].append(name)

    def against_reference(self) -> list[Pair]:
        """Each row with the rows that it is judged by: between methods, then specimens, then runs."""
        finders = (self._by_method, self._by_specimen, self._by_run)
        return [(row, base) for find in finders for row in self._rows for base in find(row)]

    def comparable(self, row: Result, base: Result) -> bool:
        if row.specimen != base.specimen:
            same_wall = self._origins.of(row).specimen == self._origins.of(base).specimen
            if not same_wall:
                return row.part == base.part and row.unit != CELSIUS
        if row.part == base.part:
            return True
        if row.unit == CELSIUS:
            return False
        if row.part is None or base.part is None:
            return True
        lone = all(self._counts[one.specimen, one.method, one.quantity] == 1 for one in (row, base))
        return lone and "joint" not in (row.basis, base.basis)

    def _by_method(self, row: Result) -> list[Result]:
        """The leading method's values; if those are unlike this one, also the first that are like it."""
        ranked = self._specimens[row.specimen]
        earlier = [base for base in ranked[: ranked.index(row)] if self.comparable(row, base)]
        like = _of_first_method([base for base in earlier if is_like(row, base)], row)
        leading = _of_first_method(earlier, row)
        return like if like and like[0].method == leading[0].method else leading + like

    def _by_specimen(self, row: Result) -> list[Result]:
        names = self._runs[self._origins.of(row).run]
        for name in names[: names.index(row.specimen)]:
            bases = [base for base in self._matches(row, name) if base.kind == row.kind]
            if bases:
                return [min(bases, key=lambda base: base.method != row.method)]
        return []

    def _by_run(self, row: Result) -> list[Result]:
        """The same specimen in the leading run; a specimen that is new is set against that run's first."""
        run, specimen = self._origins.of(row)
        runs = list(self._runs)
        bases = [
            base for other in runs[: runs.index(run)] for name in self._runs[other] for base in self._matches(row, name)
        ]
        bases = [base for base in bases if self._origins.of(base).specimen == specimen] or bases
        bases = [base for base in bases if self._origins.of(base).run == self._origins.of(bases[0]).run]
        bases.sort(key=lambda base: (base.method != row.method, base.kind != row.kind, base.part != row.part))
        return bases[:1]

    def _matches(self, row: Result, specimen: str) -> list[Result]:
        return [
            base for base in self._specimens[specimen] if base.quantity == row.quantity and self.comparable(row, base)
        ]


def _method_rank(row: Result, reference: str | None) -> tuple[bool, ...]:
    return (
        row.method != reference,
        row.method != DEFAULT_REFERENCE,
        row.kind != DEFAULT_REFERENCE,
    )


def _of_first_method(bases: list[Result], row: Result) -> list[Result]:
    """Its value for the same part, else its overall value, else each of its parts."""
    own = [base for base in bases if base.method == bases[0].method]
    return [base for base in own if base.part == row.part] or [base for base in own if base.part is None] or own
