"""Logger files. `vendors` describes each format; the table reader does the reading."""

from irpipe.readers.loggers.file import open_log
from irpipe.readers.loggers.log import Log
from irpipe.readers.loggers.ordering import join_logs
from irpipe.readers.loggers.record import find_log_files, open_record, read_log
from irpipe.readers.tables.labels import channel_key

__all__ = ["Log", "channel_key", "find_log_files", "join_logs", "open_log", "open_record", "read_log"]
