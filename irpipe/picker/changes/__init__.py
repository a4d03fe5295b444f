"""What the page can ask for. Each request says what the user did; which keys that sets is decided here alone."""

from copy import deepcopy

from irpipe.errors import InputError
from irpipe.picker import roles
from irpipe.picker.changes.change import Change, Surroundings
from irpipe.picker.changes.regions import Assign, Corners, Delete, Draw, Length, Rename, Reshape
from irpipe.picker.changes.settings import Confirm, Sense, SensorRole, Set
from irpipe.picker.entry import Entry, block, checked, dig, put
from irpipe.study import SpecimenEntry

__all__ = ["CHANGES", "Change", "SensorRole", "Surroundings", "apply"]

CHANGES: dict[str, type[Change]] = {
    kind.__name__.lower(): kind
    for kind in (Draw, Reshape, Length, Corners, Rename, Delete, Assign, Sense, Set, Confirm)
}


def apply(change: Change, entry: Entry, around: Surroundings) -> str | None:
    """A study that is incomplete can be worked on, but one that is valid stays so."""
    before = deepcopy(entry)
    selected = change.apply(entry, around)
    if roles.holders(before, "sensor") and not roles.holders(entry, "sensor"):
        for key, needs_contact in (("offset", "contact"), ("clock_offset", "auto")):
            if dig(entry, "frames", key) == needs_contact:
                put(entry, ("frames", key), None)
    for guess in list(block(before, "guessed")):
        path = guess.split(".", 1)
        if path[0] != "sensors" and dig(entry, *path) != dig(before, *path):
            put(entry, ("guessed", guess), None)
    try:
        checked(SpecimenEntry, before)
    except InputError:
        return selected
    checked(SpecimenEntry, entry)
    return selected
