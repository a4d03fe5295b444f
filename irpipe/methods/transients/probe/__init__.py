"""`probe`: effusivity and λ of a panel, from a heat flow probe pressed onto it. Each file is one panel."""

from functools import partial

from irpipe.methods.transients.batch import Batch, file_names
from irpipe.methods.transients.probe.measurement import evaluate
from irpipe.methods.transients.probe.options import Options
from irpipe.records.specimen import Specimen
from irpipe.results import Outcome
from irpipe.results.findings import Finding

__all__ = ["Options", "compute"]


def compute(options: Options, specimen: Specimen) -> Outcome:
    paths, batch = specimen.inputs.files(options.path, "path"), Batch()
    for path, name in zip(paths, file_names(paths), strict=True):
        batch.attempt(name, str(path), partial(evaluate, path, options, specimen, with_charts=len(paths) == 1))
    outcome = batch.outcome(options.label, options.panel, "Heat flux", "W/m²")
    if options.panel and "film" not in options.model_fields_set:
        message = (
            "No `film` is given, so the envelope's heat counts as the core's, which raises λ. Add the envelope, or set "
            "`film: []` for a bare core."
        )
        outcome.findings.append(Finding("film_missing", "info", message))
    return outcome
