"""A whole run's results, and their stored form, `results.json`."""

import json
import math
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import TypeAdapter, ValidationError

from irpipe.errors import InputError
from irpipe.results.findings import Conclusion, Finding
from irpipe.results.rows import COLUMNS, Result
from irpipe.version import __version__

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 1


@dataclass(kw_only=True, repr=False)
class ResultSet:
    """A run as plain data: what the comparison and the report read."""

    title: str
    rows: list[Result]
    findings: list[Finding]
    conclusions: list[Conclusion] = field(default_factory=list)
    conditions: dict[str, dict[str, str]] = field(default_factory=dict)
    reference: str | None = None
    study: dict[str, Any] = field(default_factory=dict)
    inputs: dict[str, str] = field(default_factory=dict)
    version: str = __version__

    @property
    def table(self) -> "pd.DataFrame":
        """One row per result, with the columns of `results.csv`."""
        import pandas as pd

        table = pd.DataFrame([[getattr(row, name) for name in COLUMNS] for row in self.rows], columns=list(COLUMNS))
        return table.astype(dict.fromkeys(("value", "uncertainty", "low", "high"), float))

    def to_json(self) -> str:
        document = {
            "format_version": FORMAT_VERSION,
            "version": self.version,
            "title": self.title,
            "reference": self.reference,
            "conclusions": [asdict(conclusion) for conclusion in self.conclusions],
            "results": [asdict(row) for row in self.rows],
            "findings": [asdict(finding) for finding in self.findings],
            "conditions": self.conditions,
            "study": self.study,
            "inputs": self.inputs,
        }
        return json.dumps(_finite(document), ensure_ascii=False, allow_nan=False, indent=1) + "\n"

    def __repr__(self) -> str:
        return f"<Results {self.title!r}: {len(self.rows)} rows, {len(self.findings)} findings>"


def read_stored(path: str | Path) -> ResultSet:
    """Open a `results.json`, or the folder that holds one."""
    file = Path(path) / "results.json" if Path(path).is_dir() else Path(path)
    cure = "Give a results.json that `irpipe run` wrote, or its folder."
    try:
        document = json.loads(file.read_text(encoding="utf-8-sig"))
        if document["format_version"] > FORMAT_VERSION:
            raise InputError(f"{file}: format {document['format_version']} is from a newer irpipe. Upgrade irpipe.")
        return ResultSet(
            title=str(document.get("title") or file.resolve().parent.name),
            rows=TypeAdapter(list[Result]).validate_python(document["results"]),
            findings=TypeAdapter(list[Finding]).validate_python(document["findings"]),
            conclusions=TypeAdapter(list[Conclusion]).validate_python(document.get("conclusions", [])),
            conditions=TypeAdapter(dict[str, dict[str, str]]).validate_python(document.get("conditions", {})),
            **{key: document[key] for key in ("reference", "study", "inputs", "version") if key in document},
        )
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{file}: cannot be read ({error.strerror}). {cure}") from None
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"{file}: entry {'.'.join(map(str, first['loc']))}: {first['msg']}. {cure}") from None
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError(f"{file}: not a results file. {cure}") from None


def _finite(value: Any) -> Any:
    """Strict JSON has no NaN or infinity."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
