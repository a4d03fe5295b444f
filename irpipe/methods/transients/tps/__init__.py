"""`tps`: λ and diffusivity from a transient plane source, or the rise to expect when there is no measurement yet."""

from irpipe.methods.transients.tps.options import Options
from irpipe.records.specimen import Specimen
from irpipe.results import Outcome

__all__ = ["Options", "compute"]


def compute(options: Options, specimen: Specimen) -> Outcome:
    # Checking a study needs only the options, and these modules load scipy.
    from irpipe.methods.transients.tps.measurement import evaluate
    from irpipe.methods.transients.tps.simulation import simulate

    return simulate(options, specimen) if options.path is None else evaluate(options.path, options, specimen)
