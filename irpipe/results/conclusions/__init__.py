"""The answer in a few plain sentences, from any study's rows and findings. It draws nothing."""

from irpipe.results.comparison.origins import Origins
from irpipe.results.conclusions import contrasts, doubts, values
from irpipe.results.conclusions.choice import Choice, choose
from irpipe.results.conclusions.concerns import Concerns
from irpipe.results.findings import Conclusion
from irpipe.results.stored import ResultSet

__all__ = ["conclude"]

_MOST_IN_FULL = 2


def conclude(results: ResultSet) -> list[Conclusion]:
    """Which values to use and why, any verdicts, what changed, whether the methods agree, and the worst doubt."""
    origins = Origins(results)
    concerns = Concerns(results, origins)
    chosen = choose(results.rows, concerns)
    if len(chosen) > _MOST_IN_FULL:
        chosen = {name: _leading(choices) for name, choices in chosen.items()}
    return [
        *values.to_use(chosen, origins, results.rows),
        *doubts.verdicts(results.findings),
        *contrasts.changes(chosen, origins, results.reference),
        *contrasts.agreement(chosen, origins, results.findings),
        doubts.worst(chosen, concerns, results),
    ]


def _leading(choices: list[Choice]) -> list[Choice]:
    """With many specimens, the sentences keep to each one's first quantity and its U_av."""
    return [choice for choice in choices if choice.row.quantity in (choices[0].row.quantity, "U_av")]
