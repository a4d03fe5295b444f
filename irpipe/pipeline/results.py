"""Results as a program or a notebook gets them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from irpipe.results.charts import Chart
from irpipe.results.conclusions import conclude
from irpipe.results.stored import ResultSet, read_stored

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(kw_only=True, repr=False)
class Results(ResultSet):
    """A whole run. `conclusions` say the answer, `table` holds the numbers and `findings` what was noticed."""

    _charts: list[Chart] = field(default_factory=list, compare=False)

    @property
    def figures(self) -> Mapping[str, "Figure"]:
        """Matplotlib figures by the names of their files, each drawn when it is asked for.

        Results that were read back have only the comparisons, since `results.json` holds no series or pictures.
        """
        from irpipe.report.figures import Gallery
        from irpipe.report.head import report_settings
        from irpipe.results.comparison import compare

        return Gallery(compare(self), self._charts, report_settings(self).figures)

    def _repr_html_(self) -> str:
        from irpipe.report.notebook import notebook_html

        return notebook_html(self)


def read_results(path: str | Path) -> Results:
    """Open a `results.json`, or the folder that holds one."""
    results = Results(**vars(read_stored(path)))
    results.conclusions = results.conclusions or conclude(results)
    return results
