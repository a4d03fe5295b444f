"""The ways in which a file fails to be a thermogram."""

from collections.abc import Iterator
from contextlib import contextmanager

from irpipe.errors import InputError


class NotAThermogram(InputError):
    """No camera data at all, or a plain picture: a stray file in an image folder, and not a damaged thermogram."""


class NotAGridOfPixels(NotAThermogram):
    """Text or a workbook that holds something else, such as a log."""


class Damaged(Exception):
    """Raised with the cause alone from inside a parser. `naming` makes the user's message of it."""


@contextmanager
def naming(name: object) -> Iterator[None]:
    try:
        yield
    except Damaged as error:
        raise InputError(
            f"{name}: the file is damaged or cut short: {error}. Copy it from the camera or export it again."
        ) from error
    except MemoryError:
        raise InputError(f"{name}: there is too little free memory to read it. Crop it, or free some.") from None
    except OSError as error:
        raise InputError(f"{name}: {error.strerror or error}. Check the path and its permissions.") from error


@contextmanager
def decoding(what: str) -> Iterator[None]:
    """For calls into other libraries, which answer a damaged file with exceptions of every class."""
    try:
        yield
    except (InputError, Damaged, MemoryError):
        raise
    except Exception as error:
        raise Damaged(f"its {what} cannot be decoded ({str(error)[:120] or type(error).__name__})") from error
