"""Which warning touches which value, and how gravely."""

import re
from collections import defaultdict

from irpipe.results import Result
from irpipe.results.comparison.origins import Origins
from irpipe.results.findings import Finding
from irpipe.results.stored import ResultSet
from irpipe.results.wording import sentences

# The gravest first. Causes come before their symptoms, and a code that is not listed stands at "*".
_ORDER = (
    *("u_withheld", "sensors_swapped", "flux_reversed", "flux_implausible", "role_implausible", "implausible_result"),
    *("no_value", "nothing_to_compare"),
    *("frames_matched", "clock_offset", "camera_offset", "emissivity_ill_conditioned", "emissivity_error"),
    *("foil_not_seen", "sensor_detached", "frames_moved", "camera_shading", "different_scenes"),
    *("baseline_failed", "lattice_doubtful", "poor_fit"),
    *("fit_failed", "fit_poor", "fit_ambiguous"),
    *("not_determined", "unsteady_conditions", "not_converged", "*", "methods_differ", "interval_wide"),
    *("sensor_stuck", "small_difference", "sensor_gap", "sensor_spikes", "stray_file", "guesses_unconfirmed"),
)
_OF_THE_CAMERA = re.compile("camera|frame|foil|emissivity|reflected|radiant|region|pixel|clock_offset|operator")
_OF_JOINTS = re.compile("joint|^line_|baseline|lattice|no_pixel_size")
_VERDICT = re.compile("^panel_|mould|low_temperature_factor")


def gravity(finding: Finding) -> int:
    return len(_ORDER) - _ORDER.index(finding.code if finding.code in _ORDER else "*")


def is_verdict(finding: Finding) -> bool:
    """It judges the specimen, not the measurement."""
    return bool(_VERDICT.search(finding.code))


class Concerns:
    """`warnings` are the doubts about the measurement, the gravest first."""

    def __init__(self, results: ResultSet, origins: Origins) -> None:
        self._origins = origins
        doubts = [one for one in results.findings if one.severity == "warning" and not is_verdict(one)]
        self.warnings = sorted(doubts, key=gravity, reverse=True)
        self._channels = {channel for row in results.rows for channel in row.depends_on}
        self._methods = {(row.specimen, row.method) for row in results.rows}
        self._parts = {(row.specimen, row.part) for row in results.rows if row.part}
        self._by_specimen: dict[str | None, list[Finding]] = defaultdict(list)
        self._by_channel: dict[tuple[str, str | None], list[Finding]] = defaultdict(list)
        for warning in self.warnings:
            if warning.subject in self._channels and not _OF_THE_CAMERA.search(warning.code):
                self._by_channel[origins.run_of(warning), warning.subject].append(warning)
            elif warning.specimen:
                self._by_specimen[warning.specimen].append(warning)

    def about(self, row: Result) -> list[Finding]:
        own = [warning for warning in self._by_specimen[row.specimen] if self._touches(warning, row)]
        run = self._origins.of(row).run
        return own + [warning for channel in row.depends_on for warning in self._by_channel[run, channel]]

    def _touches(self, warning: Finding, row: Result) -> bool:
        if (row.specimen, warning.subject) in self._parts and warning.subject != row.part:
            return False
        # A later sentence may name another method as the cure.
        quoted = re.findall("`([^`]+)`", "".join(sentences(warning.message)[:1]))
        if named := [name for name in quoted if (row.specimen, name) in self._methods]:
            return row.method == named[0]
        if _OF_JOINTS.search(warning.code):
            return row.basis == "joint"
        if _OF_THE_CAMERA.search(warning.code):
            return row.kind == "correction" or any(one.input.startswith("camera") for one in row.budget)
        return True
