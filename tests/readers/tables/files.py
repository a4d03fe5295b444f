"""Small text files and workbooks, written for the real readers to open."""

from datetime import datetime, time

import xlsxwriter


def write(folder, text, encoding="utf-8", name="table.csv"):
    path = folder / name
    path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
    return path


def write_workbook(folder, sheets, name="table.xlsx"):
    with xlsxwriter.Workbook(folder / name) as workbook:
        formats = {
            datetime: workbook.add_format({"num_format": "yyyy-mm-dd hh:mm"}),
            time: workbook.add_format({"num_format": "hh:mm"}),
        }
        for title, rows in sheets.items():
            sheet = workbook.add_worksheet(title)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    sheet.write(row, column, cell, formats.get(type(cell)))
    return folder / name


def codes(result, severity=None):
    return [finding.code for finding in result.findings if severity in (None, finding.severity)]
