"""What sets each vendor's file apart from an ordinary table. A new logger is one more entry."""

import re
from dataclasses import dataclass, replace

from irpipe.readers.tables.source import Source


@dataclass(frozen=True)
class Vendor:
    """Patterns are matched without case, and with `^` at the start of any line."""

    name: str
    signature: str
    """Found in the first lines of the file."""
    header: str | None = None
    """Matches the row of names, where other tables come before it."""
    noise: str | None = None
    """Removed from the row of names, with regard to case, but for a group called `keep`, which goes in brackets."""
    bookkeeping: str | None = None
    """Matches the labels of columns that are no channels."""
    sentinels: tuple[float, ...] = ()
    """Numbers that always mean a fault."""
    any_unit: bool = False
    """Brackets that end a label hold its unit, whatever they say."""
    ragged: bool = False
    """A row stops after its last value."""
    notes: bool = False
    """Remarks, which may hold numbers, ride beyond the last column."""
    blank_decimal: bool = False
    """The decimal mark may be a blank: 21 375 is 21.375."""
    events: bool = False
    """A row without values records an event, not a failed reading."""
    stopwatch: bool = False
    """Times without a date count from the start of the run."""

    def lines_before_header(self, source: Source) -> int:
        matches = (index for index, line in enumerate(source.head) if self.header and search(self.header, line))
        return next(matches, 0)

    def tidy(self, source: Source) -> Source:
        """Mends the text before it is cut into cells, as noise may hold the separator."""
        data = source.data
        if self.noise:
            line = source.head[self.lines_before_header(source)]
            tidied = re.sub(self.noise, _kept, line)
            data = data if tidied == line else data.replace(line.encode(), tidied.encode())
        if self.blank_decimal:
            data = _BLANK_DECIMAL.sub(lambda match: re.sub(rb"[.,]", b"", match[1]) + b"." + match[2], data)
        return source if data is source.data else replace(source, data=data)

    def ignores(self, label: str) -> bool:
        return self.bookkeeping is not None and search(self.bookkeeping, label.strip())


def search(pattern: str, text: str) -> bool:
    return re.search(pattern, text, re.IGNORECASE | re.MULTILINE) is not None


def _kept(match: re.Match[str]) -> str:
    return f"({text})" if (text := match.groupdict().get("keep")) else ""


_BLANK_DECIMAL = re.compile(rb'(?<=[-(",;\t])(\d{1,3}(?:\.\d{3}){0,3}|\d{1,9}) (\d{1,9})(?=[-)",;\t\n]|\Z)')
_NEXT = r'"? ?[,;\t] ?"?'
"""From the end of one cell to the start of the next."""

LABVIEW = Vendor(
    "LabVIEW LVM", r"\ALabVIEW Measurement", header=r"^X_Value", bookkeeping=r"^(X_Value|Comment)$", ragged=True
)
VENDORS = (
    LABVIEW,
    Vendor(
        "Campbell TOA5",
        rf'\A"?TOA5\b|^"?TIMESTAMP{_NEXT}RECORD\b',
        header=r'^"?(TIMESTAMP|RECORD)\b',
        bookkeeping=r"^RECORD$",
        sentinels=(7999, -7999, 6999, -6999),
    ),
    Vendor(
        "dataTaker CSV",
        rf'^(DT\d+\w*> ?)?"?Timestamp{_NEXT}(TZ|Timezone)\b',
        header=rf"Timestamp{_NEXT}(TZ|Timezone)\b",
        noise=r"^DT\d+\w*> ?",
        any_unit=True,
        ragged=True,
    ),
    Vendor(
        "Onset HOBO",
        rf'\A"?Plot Title:|LGR S/N|\A"?Serial Number:\d+.*\n+"?Date|^"?#{_NEXT}Date|^"?Date[ -]?Time( -|,) GMT|'
        rf"\) +#\d{{5}}|{_NEXT}(Coupler Detached|Host Connect|End Of File)",
        header=rf'^"?(#{_NEXT})?Date\b',
        noise=r"\((?:(?:LGR|SEN) S/N: ?\d*,? ?)++(?:LBL: ?(?P<keep>[^\"\t]{0,80}?))?\)(?=[\",;\t]|$)"
        r"|(?:, )?(?:LGR|SEN) S/N: ?\d+|(?:, {1,2})?\(?#\d{5,}\)?",
        bookkeeping=r"^#$|^(Coupler|Host Connect|Button|EOF|End Of File|Stopped|Started|(Good|Bad) Batt|Power Warn)",
        sentinels=(-888.88, -888.9),
        events=True,
        notes=True,
        blank_decimal=True,
        ragged=True,
    ),
    Vendor("PicoLog", r'\A("")?[,;\t].* (Last|Ave\.|Min\.|Max\.) \(', any_unit=True, stopwatch=True),
    Vendor(
        "Keysight BenchVue",
        r'^"?Scan Sweep Time',
        header=r'^"?Scan Sweep Time',
        bookkeeping=r"^Scan Number$|Time \(Sec\)$",
        any_unit=True,
    ),
    Vendor(
        "Keysight BenchLink",
        rf'^"?Scan{_NEXT}Time\b',
        header=rf'^"?Scan{_NEXT}Time\b',
        bookkeeping=r"^(Scan$|Alarm\b|Elapsed$)",
        any_unit=True,
    ),
    Vendor(
        "Graphtec",
        r'\A.{0,20}GRAPHTEC|^"?(AMP settings|アンプ設定)',
        header=rf'^"?(No\.?|Number|番号){_NEXT}(Date|Time|日付|時間)',
        bookkeeping=r"^(No\.?|Number|番号)$|^(Alarm|アラーム)",
    ),
    Vendor(
        "ALMEMO",
        r'\A"?ALMEMO|^"?(DATE|DATUM):"?;"?(TIME|ZEIT):',
        header=r'^"?(DATE|DATUM):"?;',
        ragged=True,
    ),
)
ORDINARY = Vendor("text table", "")
WORKBOOK = Vendor("xlsx table", "")


def find_vendor(source: Source) -> Vendor:
    head = "\n".join(line[:1000] for line in source.head).lstrip()
    plain = ORDINARY if source.sheet is None else WORKBOOK
    return next((vendor for vendor in VENDORS if search(vendor.signature, head)), plain)
