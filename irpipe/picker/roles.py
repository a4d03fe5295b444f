"""What a region is for. A role is not stored: it is read from, and written as, the keys that name the region."""

from typing import Any, Literal, NamedTuple, get_args

from irpipe.errors import InputError
from irpipe.methods.infrared.surface.face import _NO_WALL as NO_WALL
from irpipe.picker.entry import (
    Entry,
    add_method,
    block,
    dig,
    drop_methods,
    methods_of,
    put,
    sensor_of,
    side_of,
    spell_out,
)

Role = Literal[
    "foil", "sensor", "spot", "average", "joints", "board", "target", "surface", "ignore", "joint", "junction", "scale"
]
LINE_ROLES = ("joint", "junction", "scale")
RULERS = ("scale", "course")  # the names of a line whose typed length sets the scale
EXCHANGING = ("ir", "ir_psi")
_NAMING_KEYS = ("region", "foil", "reference", "air_target", "board", "average", "joints", "lines", "line", "ignore")
_AIDS = ("foil", "board", "target")  # a region is at most one of these
_METERS = ("hfm_average", "hfm_dynamic")


class _Slot(NamedTuple):
    """The key that holds a role's region, in a method's entry or else in the specimen's."""

    method: str | None
    key: tuple[str, ...]


_SLOTS = {
    "foil": _Slot(None, ("frames", "reflected_temperature", "foil")),
    "target": _Slot(None, ("frames", "offset", "air_target")),
    "spot": _Slot("ir", ("region",)),
    "average": _Slot("ir", ("average",)),
    "joints": _Slot("ir_psi", ("joints",)),
    "surface": _Slot("surface", ("region",)),
}


def holders(entry: Entry, role: str) -> list[str]:
    """The regions that have this role."""
    contact = sensor_of(entry, contact_of(entry)).get("region")
    if role == "sensor":
        names = [contact]
    elif role == "scale":
        names = [name for name in RULERS if dig(entry, "regions", name, "line")][:1]
    elif role == "board":
        names = [dig(method, "h", "board") for method in methods_of(entry, *EXCHANGING)]
    elif role == "ignore":
        named = list(filter(NO_WALL.fullmatch, block(entry, "regions")))
        names = [name for method in methods_of(entry, "surface") for name in _listed(method, "ignore") + named]
    elif role in LINE_ROLES:
        methods = [one for one in methods_of(entry, "ir_psi") if bool(one.get("baseline")) == (role == "junction")]
        names = [name for method in methods for name in _lines(entry, method)]
    elif role == "spot":
        names = [one.get("region", None if "average" in one else contact) for one in methods_of(entry, "ir")]
    else:
        kind, key = _SLOTS[role]
        names = [dig(owner, *key) for owner in (methods_of(entry, kind) if kind else [entry])]
    return list(dict.fromkeys(str(name) for name in names if name is not None))


def roles_of(entry: Entry, name: str) -> list[str]:
    return [role for role in get_args(Role) if name in holders(entry, role)]


def contact_of(entry: Entry) -> str:
    return f"surface_{side_of(entry)}"


def baseline_of(entry: Entry, name: str) -> str | None:
    return next((one.get("baseline") for one in methods_of(entry, "ir_psi") if name in _lines(entry, one)), None)


def give(entry: Entry, role: str, name: str, baseline: str = "ends") -> None:
    """Switches on the role's correction or method."""
    if bool(dig(entry, "regions", name, "line")) != (role in LINE_ROLES):
        raise InputError(f"This role needs {'a line' if role in LINE_ROLES else 'an area'}. Draw one for it.")
    for other in set(_AIDS) - {role} if role in _AIDS else ():
        take(entry, other, name)
    if role == "spot":
        for meter in _meters_on(entry, holders(entry, "spot")):
            meter["region"] = name
    if role == "sensor":
        _give_sensor(entry, name)
    elif role == "board":
        for method in with_exchange(entry) or [_method(entry, "ir")]:
            put(method, ("h", "board"), name)
    elif role == "junction":
        take(entry, "joint", name)
        own = [one for one in spell_out(entry, "ir_psi") if one.get("baseline") and _lines(entry, one) == [name]]
        if not own:
            take(entry, "junction", name)
            own = [add_method(entry, {"method": "ir_psi", "name": "junction", "lines": [name]} | _exchange(entry))]
        own[0]["baseline"] = baseline
        put(own[0], ("at",), own[0].get("at") if baseline == "ends" else None)
    elif role in ("joint", "ignore"):
        take(entry, "junction", name)
        method, listing = (_method(entry, "ir_psi"), "lines") if role == "joint" else (_method(entry, "surface"), role)
        method[listing] = list(dict.fromkeys([*_listed(method, listing), name]))
    elif role in _SLOTS:
        kind, key = _SLOTS[role]
        spots = holders(entry, "spot") if role == "average" else []
        owner = _method(entry, kind) if kind else entry
        put(owner, key, name)
        if spots:  # with `average`, the spot is no longer implied
            owner.setdefault("region", spots[0])


def take(entry: Entry, role: str, name: str) -> None:
    """Switches off the role's correction, and any method that has nothing left to look at."""
    if name not in holders(entry, role):
        return
    if role == "sensor":
        for method in spell_out(entry, "ir"):
            if not method.keys() & {"region", "average"}:
                method["region"] = name
        put(entry, ("sensors", contact_of(entry), "region"), None)
    elif role == "board":
        for method in with_exchange(entry):
            put(method, ("h", "board"), None)
    elif role == "ignore":
        for method in spell_out(entry, "surface"):
            put(method, ("ignore",), [other for other in _listed(method, "ignore") if other != name] or None)
    elif role in ("joint", "junction"):
        for method in (methods := spell_out(entry, "ir_psi")):
            put(method, ("lines",), [line for line in _lines(entry, method) if line != name] or None)
        drop_methods(entry, [method for method in methods if not method.keys() & {"lines", "joints"}])
    elif role in ("foil", "target"):
        put(entry, _SLOTS[role].key[:-1], None)
    elif role in _SLOTS:
        drop_methods(entry, _meters_on(entry, [name]) if role == "spot" else [])
        kind, (key,) = _SLOTS[role]
        methods = [method for method in spell_out(entry, str(kind)) if str(method.get(key, name)) == name]
        for method in methods:
            method.pop(key, None)
        if role != "surface":  # without a region, that judges the whole picture
            drop_methods(entry, [one for one in methods if not one.keys() & {"region", "average", "lines", "joints"}])


def with_exchange(entry: Entry) -> list[Entry]:
    """The methods that take an `h`, to be changed together."""
    return spell_out(entry, *EXCHANGING) + _meters_on(entry, list(block(entry, "regions")))


def list_lines(entry: Entry) -> None:
    """`ir_psi` alone means every line, which a new line of another role must not join."""
    implied = [method for method in spell_out(entry, "ir_psi") if not method.get("lines") and not method.get("joints")]
    for method in implied:
        put(method, ("lines",), _lines(entry, method) or None)
    drop_methods(entry, [method for method in implied if "lines" not in method])


def renamed(data: Any, old: str, new: str, key: str = "") -> Any:
    """With every mention of a region changed."""
    if isinstance(data, dict):
        return {name: renamed(item, old, new, name) for name, item in data.items()}
    if isinstance(data, list):
        return [renamed(item, old, new, key) for item in data]
    return new if key in _NAMING_KEYS and str(data) == old else data


def _give_sensor(entry: Entry, name: str) -> None:
    sensor, before = sensor_of(entry, contact_of(entry)), holders(entry, "sensor")
    if not sensor:
        raise InputError(f"Under Sensors, first say which channel or reading is the {side_of(entry)} surface.")
    if holders(entry, "spot") in ([], before) and not methods_of(entry, "surface"):
        give(entry, "spot", name)
    put(entry, ("sensors", contact_of(entry)), sensor | {"region": name})
    if not dig(entry, "frames", "emissivity", "contact"):
        put(entry, ("frames", "offset"), "contact")


def _meters_on(entry: Entry, regions: list[str]) -> list[Entry]:
    """The flux plate's methods, where they take their flux from one of these regions instead."""
    return [method for method in methods_of(entry, *_METERS) if method.get("region") in regions]


def _method(entry: Entry, kind: str) -> Entry:
    """The first entry of this kind, or a new one."""
    found = [method for method in spell_out(entry, kind) if not method.get("baseline")]
    return found[0] if found else add_method(entry, {"method": kind} | (_exchange(entry) if kind in EXCHANGING else {}))


def _exchange(entry: Entry) -> Entry:
    """U and Ψ of one wall share their surface exchange."""
    first = next(iter(methods_of(entry, *EXCHANGING)), {})
    return {key: block(first, key).copy() or first[key] for key in ("h", "direction") if key in first}


def _listed(method: Entry, key: str) -> list[str]:
    names = method.get(key) or []
    return [str(name) for name in (names if isinstance(names, list) else [names])]


def _lines(entry: Entry, method: Entry) -> list[str]:
    if method.get("lines") or method.get("joints"):
        return _listed(method, "lines")
    return [name for name, region in block(entry, "regions").items() if dig(region, "line")]
