"""What a run produces: rows, findings and charts, with the glossary, uncertainty and comparison behind them."""

from irpipe.results.rows import Contribution, Outcome, Result, interval_of

__all__ = ["Contribution", "Outcome", "Result", "interval_of"]
