"""Files to a `Project`. The reader settles form; `events` settles meaning.

    files -> grids of cells -> blocks under a header -> roles -> tables, with notes

`grids` opens a file (`delimited`, `workbooks`, `markup`). `layout` finds its tables, `roles` and
`recognition` say what they hold, and `sheets` reads each (`log_table`, `lives_table`,
`part_tables`). `surveying` runs these in turn. The words that they know are in `vocabulary.toml`.
"""

from .accounting import RowCount, count_rows
from .choices import SKIP, roles_of
from .files import EXTENSIONS, load_files
from .grids import read_cells
from .measures import Question
from .recognition import TABLE_NAMES
from .roles import IGNORE
from .sheets import SheetView
from .surveying import Survey, read, survey
from .vocabulary import UNITS
from .workbooks import sheet_names

__all__ = [
    "EXTENSIONS",
    "IGNORE",
    "SKIP",
    "TABLE_NAMES",
    "UNITS",
    "Question",
    "RowCount",
    "SheetView",
    "Survey",
    "count_rows",
    "load_files",
    "read",
    "read_cells",
    "roles_of",
    "sheet_names",
    "survey",
]
