"""Files to a `Project`."""

from collections.abc import Callable, Mapping
from io import BytesIO
from pathlib import Path
from typing import Any

import pandas as pd

from ..project import File, Project
from ..settings import Settings
from ..tables import TABLES, make_table


def load_files(sources: Any) -> tuple[File, ...]:
    files: list[File] = []
    for source in [sources] if isinstance(sources, str | Path | File) else sources:
        if isinstance(source, File):
            files.append(source)
        else:
            paths = sorted(Path(source).glob("*.csv")) if Path(source).is_dir() else [Path(source)]
            files += [File(path.name, path.read_bytes()) for path in paths]
    return tuple(files)


def sheet_names(file: File) -> tuple[str, ...]:
    """The names of a workbook's sheets, without reading their cells. Other files have none."""
    from python_calamine import CalamineWorkbook

    if not file.content.startswith(b"PK"):
        return ()
    return tuple(CalamineWorkbook.from_filelike(BytesIO(file.content)).sheet_names)


def read_cells(file: File) -> dict[str, list[list[Any]]]:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(BytesIO(file.content))
    return {
        name: [
            [None if cell == "" else cell for cell in row]
            for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        ]
        for name in book.sheet_names
    }


def read(
    sources: Any,
    settings: Mapping[str, Any] | None = None,
    columns: Mapping[str, str] | None = None,
    *,
    progress: Callable[[float], None] | None = None,
) -> Project:
    tables: dict[str, Any] = {}
    stated: dict[str, Any] = {}
    files = load_files(sources)
    for file in files:
        frame, name = pd.read_csv(BytesIO(file.content)), Path(file.name).stem
        if name == "settings":
            stated = dict(zip(frame["key"], frame["value"], strict=True))
        else:
            name = name if name in TABLES else "log"
            tables[name] = make_table(name, frame.assign(source=file.name, row=frame.index + 2))
    chosen = Settings().changed(stated).changed(settings or {})
    return Project(Path(files[0].name).stem, settings=chosen, **tables)
