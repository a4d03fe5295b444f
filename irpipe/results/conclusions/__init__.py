"""The answer in a few plain sentences, from any study's rows and findings. It draws nothing."""

from irpipe.results.comparison.origins import Origins
from irpipe.results.conclusions import contrasts, doubts, values
from irpipe.results.conclusions.choice import choose
from irpipe.results.conclusions.concerns import Concerns
from irpipe.results.findings import Conclusion
from irpipe.results.stored import ResultSet

__all__ = ["conclude"]


def conclude(results: ResultSet) -> list[Conclusion]:
    """Which values to use and why, any verdicts, what changed, whether the methods agree, and the worst doubt."""
    origins, concerns = Origins(results), Concerns(results)
    chosen = choose(results.rows, concerns)
    return [
        *values.to_use(chosen, origins, results.rows),
        *doubts.verdicts(results.findings),
        *contrasts.changes(chosen, origins, results.reference),
        *contrasts.agreement(chosen, origins, results.findings),
        doubts.worst(chosen, concerns, results),
    ]
