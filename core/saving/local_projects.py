"""The projects on this computer, saved as the user goes.

They lie in one SQLite file in the user's data folder. A save is one transaction, so a kill in
mid-write leaves the save before it; and it names the revision that it builds on, so one tab cannot
overwrite another's work.
"""

import datetime as dt
import io
import json
import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import platformdirs

from ..model.project import File, Project
from ..model.tables import make_table
from .migrations import format_of, up_to_date, with_its_components
from .state import read_state, write_state

# Only ever add tables: users' files have these.
_SCHEMA = """
CREATE TABLE IF NOT EXISTS projects
    (id TEXT PRIMARY KEY, name TEXT, revision INTEGER, saved TEXT, state TEXT);
CREATE TABLE IF NOT EXISTS tables
    (project TEXT, name TEXT, content BLOB, PRIMARY KEY (project, name));
CREATE TABLE IF NOT EXISTS files (project TEXT, name TEXT, content BLOB);
CREATE TABLE IF NOT EXISTS served (project TEXT PRIMARY KEY, paths TEXT, modified REAL);
"""
_WAIT_SECONDS = 10


class ServedFiles(NamedTuple):
    """The paths that a server was started on, and the time of their latest change."""

    paths: str
    modified: float


@dataclass(frozen=True)
class StoredProject:
    """A project as it was last saved, with the files that it was read from."""

    id: str
    revision: int
    project: Project
    files: tuple[File, ...]


@dataclass(frozen=True)
class Entry:
    id: str
    name: str
    saved: dt.datetime


class LocalProjects:
    def __init__(self, folder: Path | None = None) -> None:
        default = os.environ.get("RAWAT_DATA") or platformdirs.user_data_dir("Rawat", False)
        self.path = Path(folder or default) / "projects.sqlite"

    def entries(self) -> list[Entry]:
        """The latest first."""
        if not self.path.exists():
            return []
        with self._reading() as database:
            rows = database.execute("SELECT id, name, saved FROM projects ORDER BY saved DESC")
            return [_entry(*row) for row in rows]

    def edited_from(self, served: ServedFiles) -> tuple[Entry, bool] | None:
        """The latest project that began as these files, and whether they have changed since."""
        if not self.path.exists():
            return None
        with self._reading() as database:
            if not database.execute("SELECT 1 FROM sqlite_master WHERE name = 'served'").fetchone():
                return None
            found = database.execute(
                "SELECT id, name, saved, modified FROM projects JOIN served ON id = project"
                " WHERE paths = ? ORDER BY saved DESC",
                [served.paths],
            ).fetchone()
        return (_entry(*found[:3]), found[3] != served.modified) if found else None

    def get(self, id: str) -> StoredProject | None:
        if not self.path.exists():
            return None
        with self._reading() as database:
            found = database.execute(
                "SELECT name, revision, state FROM projects WHERE id = ?", [id]
            ).fetchone()
            stored = database.execute(
                "SELECT name, content FROM tables WHERE project = ?", [id]
            ).fetchall()
            files = database.execute(
                "SELECT name, content FROM files WHERE project = ? ORDER BY rowid", [id]
            ).fetchall()
        if found is None:
            return None
        title, revision, state = found
        sheets = json.loads(state)
        tables = {
            name: make_table(name, pd.read_parquet(io.BytesIO(content))) for name, content in stored
        }
        project = read_state(up_to_date(sheets, title), tables, title)
        project = with_its_components(project, format_of(sheets, title))
        return StoredProject(id, revision, project, tuple(File(*row) for row in files))

    def put(
        self,
        project: Project,
        files: tuple[File, ...],
        over: StoredProject | None = None,
        served: ServedFiles | None = None,
    ) -> StoredProject:
        """Saves over `over`; if that has been changed by someone else, under a new id instead."""
        state, now = json.dumps(write_state(project)), dt.datetime.now(dt.UTC).isoformat()
        with self._writing() as database:
            current = "SELECT 1 FROM projects WHERE id = ? AND revision = ?"
            if over and not database.execute(current, [over.id, over.revision]).fetchone():
                over = None
            id, revision = (over.id, over.revision + 1) if over else (secrets.token_hex(6), 1)
            database.execute(
                "REPLACE INTO projects VALUES (?, ?, ?, ?, ?)",
                [id, project.name, revision, now, state],
            )
            for name, table in project.tables.items():
                if not over or table is not over.project.tables[name]:
                    database.execute(
                        "REPLACE INTO tables VALUES (?, ?, ?)", [id, name, table.to_parquet()]
                    )
            if not over or files is not over.files:
                database.execute("DELETE FROM files WHERE project = ?", [id])
                database.executemany(
                    "INSERT INTO files VALUES (?, ?, ?)", [(id, f.name, f.content) for f in files]
                )
            if served:
                database.execute("REPLACE INTO served VALUES (?, ?, ?)", [id, *served])
        return StoredProject(id, revision, project, files)

    def remove(self, id: str) -> None:
        with self._writing() as database:
            database.execute("DELETE FROM projects WHERE id = ?", [id])
            for table in ("tables", "files", "served"):
                database.execute(f"DELETE FROM {table} WHERE project = ?", [id])

    @contextmanager
    def _reading(self) -> Iterator[sqlite3.Connection]:
        """It writes nothing, so projects still open from a folder that is full or read-only."""
        with self._connection() as database:
            if not self.path.stat().st_size:  # the first save did not get far
                database.executescript(_SCHEMA)
            database.execute("BEGIN")
            yield database

    @contextmanager
    def _writing(self) -> Iterator[sqlite3.Connection]:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self._connection() as database:
            database.executescript(f"BEGIN IMMEDIATE; {_SCHEMA}")
            yield database
            database.execute("COMMIT")

    def _connection(self) -> closing[sqlite3.Connection]:
        return closing(sqlite3.connect(self.path, timeout=_WAIT_SECONDS, isolation_level=None))


def _entry(id: str, name: str, saved: str) -> Entry:
    return Entry(id, name, dt.datetime.fromisoformat(saved).astimezone())
