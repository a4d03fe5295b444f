"""Accounting for the columns of an instrument's table."""

from collections.abc import Collection
from typing import Literal

import numpy as np

from irpipe.readers.tables import Table
from irpipe.results.findings import Finding


def unused_columns(
    table: Table, used: Collection[int], severity: Literal["info", "warning"], cure: str
) -> list[Finding]:
    names = [
        f"'{name}'"
        for index, name in enumerate(table.names)
        if index not in used and np.isfinite(table.columns[index]).any()
    ]
    message = f"{table.path.name}: these columns hold numbers and are not used: {', '.join(names[:12])}. {cure}"
    return [Finding("columns_unused", severity, message, table.path.name, len(names))] if names else []
