"""What judging a test yields."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from irpipe.methods.heat_flow.flux_plate.criteria import Criterion
from irpipe.methods.heat_flow.flux_plate.record import Record
from irpipe.results import Outcome

UNSTEADY = "unsteady conditions"


@dataclass
class Verdict:
    """`records` give the reported values, and `doubts` each one's relative uncertainty from unsteady conditions.

    `beside` holds the rows, findings and charts that go with them.
    """

    kind: str
    records: Mapping[str, Record]
    criteria: list[Criterion]
    doubts: dict[str, float]
    beside: Outcome = field(default_factory=Outcome)

    @property
    def note(self) -> str:
        failed = [criterion.name for criterion in self.criteria if criterion.passed is False]
        untested = [criterion.name for criterion in self.criteria if criterion.passed is None]
        lists = [
            f"criteria {what}: {', '.join(names)}"
            for what, names in (("failed", failed), ("not testable", untested))
            if names
        ]
        return "; ".join([self.kind, *(lists or ["every criterion passed"])])
