"""One reader for tables in text files and workbooks. Logs, temperature grids and instrument tables build on it."""

from irpipe.readers.tables.table import Table, read_table
from irpipe.readers.tables.workbook import Cell, is_zip, read_workbook

__all__ = ["Cell", "Table", "is_zip", "read_table", "read_workbook"]
