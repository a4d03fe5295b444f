"""What the page can ask for. Each request says what the user did; which keys that sets is decided here alone."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, StrictBool

from irpipe.errors import InputError
from irpipe.physics.joints.junction import Baseline
from irpipe.picker import fields, roles
from irpipe.picker.entry import (
    Entry,
    add_method,
    all_methods,
    block,
    checked,
    dig,
    drop_methods,
    free_name,
    kind_of,
    put,
    sensor_of,
)
from irpipe.settings.frames import Rectangle
from irpipe.settings.model import Model, Number, Positive
from irpipe.settings.regions import Region
from irpipe.study import SpecimenEntry

Name = Annotated[str, Field(min_length=1, max_length=200)]
SensorRole = Literal[
    "air_inside",
    "air_outside",
    "surface_inside",
    "surface_outside",
    "heat_flux",
    "heat_flux_outside",
    "humidity_inside",
    "wind_speed",
]
_NAMES = {"sensor": "centre", "spot": "centre", "average": "bricks", "joints": "courses"}
_PIXEL_SIZE = ("frames", "pixel_size")


@dataclass(frozen=True)
class Surroundings:
    """`pixels` gives a line's length, without the lens's distortion."""

    folder: Path
    pixels: Callable[[Any], float]


class Change(Model):
    def apply(self, entry: Entry, around: Surroundings) -> str | None:
        """Alters the specimen, and gives the name of any region that the page should select."""
        raise NotImplementedError


class Draw(Change):
    """A role that only one region can have is redrawn in place."""

    shape: Region
    role: roles.Role | None = None

    def apply(self, entry: Entry, around: Surroundings) -> str:
        role, shape = self.role, _geometry(self.shape)
        if self.shape.line:
            roles.list_lines(entry)
        held = roles.holders(entry, role) if role and role not in ("joint", "junction", "ignore") else []
        if held and role == "scale" and roles.roles_of(entry, held[0]) == ["scale"]:
            Delete(region=held[0]).apply(entry, around)
        shared = {"sensor", "spot"} if role == "sensor" else {role}
        if held and role != "scale" and set(roles.roles_of(entry, held[0])) <= shared:
            name = held[0]
        else:
            name = free_name(_NAMES.get(role or "", role or next(iter(shape))), block(entry, "regions"))
        _set_shape(entry, name, shape)
        if role:
            roles.give(entry, role, name)
        if role == "scale":  # until its length is typed
            put(entry, _PIXEL_SIZE, None)
        return name


class Reshape(Change):
    """The scale's line keeps its real length."""

    region: Name
    shape: Region

    def apply(self, entry: Entry, around: Surroundings) -> None:
        before, size = _region(entry, self.region).get("line"), dig(entry, *_PIXEL_SIZE)
        _set_shape(entry, self.region, _geometry(self.shape))
        if self.shape.line and self.region in roles.holders(entry, "scale") and isinstance(size, int | float):
            Length(region=self.region, metres=size * around.pixels(before)).apply(entry, around)


class Length(Change):
    region: Name
    metres: Annotated[Positive, Field(le=1000)]

    def apply(self, entry: Entry, around: Surroundings) -> None:
        if not (line := _region(entry, self.region).get("line")):
            raise InputError("Only a line has a length. Draw one with Scale.")
        if (size := self.metres / around.pixels(line)) > 0.2:
            raise InputError(f"{self.metres:g} m would make each pixel {size:.2g} m wide. Give the length in metres.")
        put(entry, _PIXEL_SIZE, float(f"{size:.5g}"))


class Corners(Change):
    rectangle: Rectangle | None

    def apply(self, entry: Entry, around: Surroundings) -> None:
        put(entry, _PIXEL_SIZE, self.rectangle and self.rectangle.model_dump(mode="json"))


class Rename(Change):
    region: Name
    to: Name

    def apply(self, entry: Entry, around: Surroundings) -> str:
        _region(entry, self.region)
        if self.to != self.region and self.to in entry["regions"]:
            raise InputError(f"There is a region '{self.to}' already. Delete that one first, or choose another name.")
        entry |= roles.renamed(entry, self.region, self.to)
        for key, lead in (("regions", ""), ("guessed", "regions.")):
            if lead + self.region in block(entry, key):
                entry[key][lead + self.to] = entry[key].pop(lead + self.region)
        return self.to


class Delete(Change):
    region: Name

    def apply(self, entry: Entry, around: Surroundings) -> None:
        _region(entry, self.region)
        for role in roles.roles_of(entry, self.region):
            roles.take(entry, role, self.region)
        if roles.renamed(entry, self.region, "") != entry:
            raise InputError(
                f"The study uses '{self.region}' in a key that this page does not show. Remove that first."
            )
        put(entry, ("regions", self.region), None)


class Assign(Change):
    region: Name
    role: roles.Role
    on: bool = True
    baseline: Baseline = "ends"

    def apply(self, entry: Entry, around: Surroundings) -> None:
        _region(entry, self.region)
        if self.on:
            roles.give(entry, self.role, self.region, self.baseline)
        else:
            roles.take(entry, self.role, self.region)
            if self.role in roles.roles_of(entry, self.region):
                raise InputError(f"It has this role by its name, '{self.region}'. Rename it first.")


class Sense(Change):
    """A channel, a typed reading, or with neither no sensor. A flux plate brings its method with it."""

    role: SensorRole
    channel: Name | None = None
    value: Number | None = None
    sensitivity: Positive | None = None

    def apply(self, entry: Entry, around: Surroundings) -> None:
        before, sensor = sensor_of(entry, self.role), self.model_dump(exclude={"role"}, exclude_none=True)
        if sensor:
            same = self.channel is not None and self.channel == before.get("channel")
            sensor |= {key: before[key] for key in ("region", *("scale", "uncertainty") * same) if key in before}
        put(entry, ("sensors", self.role), self.channel if sensor.keys() == {"channel"} else sensor or None)
        put(entry, ("guessed", f"sensors.{self.role}"), None)
        if self.role.startswith("heat_flux"):
            meters = [one for one in all_methods(entry) if kind_of(one) in ("hfm_average", "hfm_dynamic")]
            meters = [method for method in meters if not dig(method, "region")]
            if not (sensor_of(entry, "heat_flux") or sensor_of(entry, "heat_flux_outside")):
                drop_methods(entry, meters)
            elif not meters:
                add_method(entry, {"method": "hfm_average"})


class Set(Change):
    key: fields.Key
    value: StrictBool | Number | Name | None

    def apply(self, entry: Entry, around: Surroundings) -> None:
        fields.set_value(entry, self.key, self.value, around.folder)


class Confirm(Change):
    keys: list[str] = Field(max_length=200)

    def apply(self, entry: Entry, around: Surroundings) -> None:
        for key in self.keys:
            put(entry, ("guessed", key), None)


CHANGES = {kind.__name__.lower(): kind for kind in Change.__subclasses__()}


def apply(change: Change, entry: Entry, around: Surroundings) -> str | None:
    """A study that is incomplete can be worked on, but one that is valid stays so."""
    before = deepcopy(entry)
    selected = change.apply(entry, around)
    if roles.holders(before, "sensor") and not roles.holders(entry, "sensor"):
        for key, needs_contact in (("offset", "contact"), ("clock_offset", "auto")):
            if dig(entry, "frames", key) == needs_contact:
                put(entry, ("frames", key), None)
    for guess in list(block(before, "guessed")):
        key = guess.split(".", 1)
        if key[0] != "sensors" and dig(entry, *key) != dig(before, *key):
            put(entry, ("guessed", guess), None)
    try:
        checked(SpecimenEntry, before)
    except InputError:
        return selected
    checked(SpecimenEntry, entry)
    return selected


def _region(entry: Entry, name: str) -> Entry:
    if not (region := block(entry, "regions", name)):
        raise InputError(f"There is no region '{name}' any more. Reload the page.")
    return region


def _geometry(shape: Region) -> Entry:
    return shape.model_dump(mode="json", exclude_defaults=True, exclude={"emissivity"})


def _set_shape(entry: Entry, name: str, shape: Entry) -> None:
    own = {key: value for key, value in block(entry, "regions", name).items() if key == "emissivity"}
    put(entry, ("regions", name), shape | own)
