"""Words among numbers, found in the bytes of a block: one such word would make pandas read its column as text."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from irpipe.readers.tables.cells import Kind, kind_of

_MOST_DISTINCT = 500


class Words(NamedTuple):
    spellings: frozenset[str] = frozenset()
    columns: NDArray[np.intp] = np.zeros(0, np.intp)
    rows: NDArray[np.intp] = np.zeros(0, np.intp)
    """With `columns`, the cells whose word is no fault word."""


def find_words(block: bytes, separator: str, ends: NDArray[np.intp], columns: Sequence[int]) -> Words:
    """The cells of `columns` that start with a letter. No separator may stand inside quotes."""
    codes = np.frombuffer(block, np.uint8)
    letters = np.flatnonzero(codes > ord(";"))
    before = codes[letters - 1]
    after_blank = (before == ord(" ")) & (codes[letters - 2] - ord("0") >= 10)  # Not the PM of a stamp.
    starts = letters[after_blank | np.isin(before, (ord(separator), ord("\n"), ord('"')))]
    if not starts.size:
        return Words()
    edges = np.append(-1, np.flatnonzero((codes == ord(separator)) | (codes == ord("\n"))))
    cells = np.unique(np.searchsorted(edges, starts)) - 1
    rows = np.searchsorted(ends, edges[cells + 1])
    places = cells - np.searchsorted(edges, np.append(-1, ends)[rows])
    wanted = np.isin(places, columns)
    spans = zip(edges[cells[wanted]].tolist(), edges[cells[wanted] + 1].tolist(), strict=True)
    texts = [block[start + 1 : end].lstrip(b" ").strip(b'"').decode() for start, end in spans]
    if len(distinct := set(texts)) > _MOST_DISTINCT:
        return Words()
    # pandas would take "inf" in the list of missing values for the number, so that is left to it.
    kinds = {text: kind_of(text.strip()) for text in distinct if text[:1].isalpha() and "inf" not in text.lower()}
    unknown = np.array([kinds.get(text, Kind.FAULT) is not Kind.FAULT for text in texts], bool)
    return Words(frozenset(kinds), places[wanted][unknown], rows[wanted][unknown])
