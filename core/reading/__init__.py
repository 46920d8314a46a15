"""Files to a `Project`. The reader settles form; `events` settles meaning.

    files -> grids of cells -> blocks under a header -> roles -> tables, with notes

`grids` opens a file (`delimited`, `workbooks`, `markup`). `layout` finds its tables, `roles` and
`recognition` say what they hold, and `sheets` reads each (`log_table`, `lives_table`,
`part_tables`). `surveying` runs these in turn. The words that they know are in `vocabulary.toml`.
"""

from .accounting import RowCount, count_rows, rows_set_aside
from .choices import SKIP, roles_of, units_of
from .correcting import corrected, sheet_name, with_entry, with_role
from .files import load_files
from .grids import read_cells
from .measures import AmbiguityError
from .recognition import TABLE_NAMES
from .sheets import SheetView
from .surveying import Survey, read, survey

__all__ = [
    "SKIP",
    "TABLE_NAMES",
    "AmbiguityError",
    "RowCount",
    "SheetView",
    "Survey",
    "corrected",
    "count_rows",
    "load_files",
    "read",
    "read_cells",
    "roles_of",
    "rows_set_aside",
    "sheet_name",
    "survey",
    "units_of",
    "with_entry",
    "with_role",
]
