"""The verdicts in plain words: the construction against its limit and a design winter, and the surface on the day."""

import math
from collections.abc import Mapping

from irpipe.methods.infrared.surface.options import Design, Options
from irpipe.methods.infrared.surface.room import Room, degrees, fixed
from irpipe.physics.moisture import MOULD_HUMIDITY, damp_below, humidity_that_harms
from irpipe.results.findings import Finding
from irpipe.results.uncertainty import Estimate

Key = tuple[str, str | None]
MARGIN: Key = ("margin", None)  # K from the mould temperature up to the coldest point
AT_DESIGN = "coldest at design"

GOOD_DIFFERENCE, LEAST_DIFFERENCE = 10.0, 5.0  # K across the wall
_WINDOWS = "Windows and doors are judged otherwise. If the point is on one, leave that out in `irpipe pick`."


def verdicts(options: Options, found: Mapping[Key, Estimate], room: Room) -> list[Finding]:
    return _for_winter(options, found, room) + _on_the_day(found, room)


def _for_winter(options: Options, found: Mapping[Key, Estimate], room: Room) -> list[Finding]:
    if math.isnan(room.difference):
        message = (
            "The air's temperature is needed, inside and outside. Give --inside and --outside, or `air_inside` and "
            "`air_outside` in `sensors`, as `{value: 21}`."
        )
        return [Finding("mould_limit_not_judged", "warning", message)]
    cure = f"Come back when it is {GOOD_DIFFERENCE:.0f} K or more colder outdoors."
    if room.difference < LEAST_DIFFERENCE:
        gap = f"only {room.difference:.1f} K" if room.difference > 0 else "no"
        message = f"The room was {gap} warmer than outdoors. That says nothing of the wall in winter. {cure}"
        return [Finding("mould_limit_not_judged", "warning", message, value=room.difference)]
    scaled = found["temperature", AT_DESIGN]
    winter, is_damp = _at_design(options.design, scaled)
    findings = [_against_limit(found["f_Rsi", None], options.limit, winter)]
    if is_damp and findings[0].code != "mould_limit_failed":
        message = "The design conditions ask for more than the limit does, and this spot is too cold for them."
        findings.append(Finding("mould_risk_at_design", "warning", message, value=scaled.value))
    if room.difference < GOOD_DIFFERENCE:
        message = (
            f"The room was only {room.difference:.1f} K warmer than outdoors, and a mild day proves little: the wall "
            f"may still hold other weather. {cure}"
        )
        findings.append(Finding("small_difference", "warning", message, value=room.difference))
    return findings


def _against_limit(factor: Estimate, limit: float, winter: str) -> Finding:
    low, high = _ends(factor)
    stated = "f_Rsi at the coldest point is {} ({} to {})".format(*(fixed(one, 2) for one in (factor.value, low, high)))
    named = f"the limit of {limit:.{2 if round(limit, 2) == limit else 3}f}"
    if high < limit:
        message = f"Too cold: {stated}, under {named}. {winter} {_WINDOWS}"
        return Finding("mould_limit_failed", "warning", message, value=factor.value)
    if low >= limit:
        return Finding("mould_limit_met", "info", f"Warm enough: {stated}, above {named}. {winter}", value=factor.value)
    message = f"Undecided: {stated}, which spans {named}. {winter} {_would_decide(factor, factor.value - limit)}"
    message += f" {_WINDOWS}"
    return Finding("mould_limit_undecided", "warning", message, value=factor.value)


def _at_design(design: Design, scaled: Estimate) -> tuple[str, bool]:
    """A sentence, and whether the spot is surely too cold there."""
    mould, (low, high) = float(damp_below(design.inside, design.humidity, MOULD_HUMIDITY)), _ends(scaled)
    where = "below" if high < mould else "clear of" if low > mould else "too near to tell from"
    sentence = (
        f"In a winter of {design.outside:g} °C, with the room at {design.inside:g} °C and {design.humidity:g} % "
        f"humidity, it would be at {degrees(scaled.value)}: {where} the {degrees(mould)} at which mould starts."
    )
    return sentence.replace("-", "−"), high < mould


def _on_the_day(found: Mapping[Key, Estimate], room: Room) -> list[Finding]:
    if MARGIN not in found:
        message = "The dew point and the area at risk need `air_inside` and `humidity_inside` in `sensors`."
        return [Finding("humidity_unknown", "info", message)]
    (inside, _, humidity), margin = room.nominal, found[MARGIN]
    coldest, area = found["temperature", "coldest"].value, found["mould_area", None].value
    mould, dew = (found[name, None].value for name in ("mould_temperature", "dew_point"))
    day = f"on the day: at {degrees(inside)} and {humidity:.0f} % humidity, mould could grow below {degrees(mould)}."
    harmful = float(humidity_that_harms(inside, coldest))
    advice = f" In such weather, keep the room under about {harmful:.0f} % humidity." * (20 <= harmful < 70)
    low, high = _ends(margin)
    findings = []
    if margin.value < 0:
        share = f"{100 * area:.0f} %" if area >= 0.01 else "under 1 %"
        wet = f" That is below the dew point, {degrees(dew)}, where water condenses." * (coldest < dew)
        lead = "Too cold" if high < 0 else "Probably too cold"
        message = f"{lead} {day} Of the surface, {share} was colder, down to {degrees(coldest)}.{wet}{advice}"
        findings.append(Finding("mould_risk", "warning", message, value=area))
    elif low > 0:
        message = f"Warm enough {day} The coldest point, {degrees(coldest)}, was clear of that.{advice}"
        findings.append(Finding("no_mould_risk", "info", message, value=margin.value))
    if low <= 0 <= high:
        lead = "" if findings else f"Undecided {day} The coldest point was at {degrees(coldest)}.{advice} "
        message = (
            f"{lead}The gap of {abs(margin.value):.1f} K is within the error of ±{(high - low) / 2:.1f} K, so the "
            f"day's risk is undecided. {_would_decide(margin, margin.value)}"
        )
        findings.append(Finding("mould_undecided", "warning", message, value=margin.value))
    return findings


def _would_decide(estimate: Estimate, distance: float) -> str:
    """The fewest better measurements that would take the interval clear of the limit, if the value stayed."""
    cures = {"camera offset": "a contact thermometer in view, to check the camera"}
    cures |= {one.input: "a calibrated hygrometer" for one in estimate.budget if one.input.startswith("hygrometer")}
    variance, needed = sum(one.uncertainty**2 for one in estimate.budget), []
    for one in estimate.budget:
        if one.input in cures:
            # The better instrument still has a third of the error.
            variance -= one.uncertainty**2 * 8 / 9
            needed.append(cures[one.input])
            if 1.96 * math.sqrt(variance) < abs(distance):
                how = " With such a thermometer, set `offset` to `contact`." * (cures["camera offset"] in needed)
                return f"It could be decided by {' and '.join(needed)}.{how}"
    return "So near the limit, only logging with a contact sensor, or a calculation of the detail, could decide it."


def _ends(estimate: Estimate) -> tuple[float, float]:
    if estimate.low is None or estimate.high is None:
        return estimate.value, estimate.value
    return estimate.low, estimate.high
