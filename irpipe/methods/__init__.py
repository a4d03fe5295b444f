"""One module per study method, with its `Options` and `compute(options, specimen) -> Outcome`."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from irpipe.results import Outcome
from irpipe.settings.specimen import MethodOptions

# A method's name is its module's. Modules are imported only when a study uses them.
METHODS = (
    "ir",
    "ir_psi",
    "hfm_average",
    "hfm_dynamic",
    "hfm_apparatus",
    "design",
    "two_flux_psi",
    "profile_psi",
    "section",
    "tps",
    "probe",
)


class Method(NamedTuple):
    options: type[MethodOptions]
    compute: Callable[[Any, Any], Outcome]


def load_method(name: str) -> Method:
    module = import_module(f"{__name__}.{name}")
    return Method(module.Options, module.compute)
