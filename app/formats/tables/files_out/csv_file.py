"""A CSV file from a grid."""

import csv
import io

from app.formats.tables.cells.texts import guard_formula
from app.formats.tables.tables_out.grid import Grid, as_text


def to_csv(grid: Grid) -> bytes:
    """With a byte-order mark, without which Excel would read it in the local code page."""
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(grid.headers.values())
    for row in grid.rows:
        entries = map(row.get, grid.headers)
        writer.writerow(
            entry if (text := as_text(entry)) is None else guard_formula(text) for entry in entries
        )
    return output.getvalue().encode("utf-8-sig")
