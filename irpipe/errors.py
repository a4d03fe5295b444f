"""The one error that users are meant to see."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message names the file, the place, the cause and what to do."""


class SettingError(InputError):
    """A study setting that its data cannot satisfy. The pipeline puts the study's name and line in front.

    `key` is the path to the setting below the entry being run, such as `("region",)`.
    """

    def __init__(self, message: str, *key: str | int) -> None:
        super().__init__(message)
        self.key = key


def suggest(name: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest valid name and lists the rest."""
    known = [str(choice) for choice in choices]
    if not known:
        return "There are none to choose from."
    by_folded = {choice.casefold(): choice for choice in known}
    close = get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.8)
    having_it = [choice for choice in by_folded if name.casefold() in choice.split("_")]
    nearest = close or sorted(having_it, key=len) or get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.5)
    listed = ", ".join(known[:24]) + (", …" if len(known) > 24 else "")
    return (f"Did you mean '{by_folded[nearest[0]]}'? " if nearest else "") + f"Choose from: {listed}."
