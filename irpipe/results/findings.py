"""What irpipe noticed about the data. A finding reports; it never changes a number."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Finding:
    """`message` says what was seen, what it does to the result and what to do. `subject` is the thing at fault."""

    code: str
    severity: Literal["info", "warning"]
    message: str
    subject: str | None = None
    value: float | None = None
    specimen: str | None = None


@dataclass(frozen=True)
class Conclusion:
    """A sentence or a few of the answer. `is_doubtful` marks one that a warning or a wide interval weakens."""

    topic: Literal["value", "verdict", "change", "agreement", "doubt"]
    text: str
    specimen: str | None = None
    is_doubtful: bool = False


def as_plain_data(findings: Iterable[Finding]) -> list[dict[str, str]]:
    """For the description of one file, which has no specimen."""
    return [{"code": each.code, "severity": each.severity, "message": each.message} for each in findings]
