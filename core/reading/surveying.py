"""From files to a project, keeping what was understood on the way."""

import difflib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from ..notes import InputError, Note
from ..project import File, Project
from ..reading_choices import pairs
from ..settings import Settings
from ..wording import Text
from .assembly import assemble
from .cells import Grid
from .choices import (
    SKIP,
    check_choices,
    chosen_columns,
    chosen_header_row,
    chosen_table,
    is_named,
    with_columns,
)
from .files import Sources, listed, load_files, project_name
from .grids import open_file
from .layout import find_blocks
from .limits import LimitError
from .measures import Question
from .recognition import Recognised, recognise
from .reshaping import side_by_side
from .roles import find_column
from .settings_table import read_settings
from .sheets import Part, SheetView, layout_notes, read_part, view_of

Progress = Callable[[float], None]
_SHARE_OF_OPENING = 0.7
_ORDER = ("log", "lives", "fmea", "components")


@dataclass(frozen=True, eq=False)
class Survey:
    """What was understood of some files: a project, or else the error or question that stops it."""

    project: Project | None
    error: InputError | None
    sheets: tuple[SheetView, ...] = ()
    files: tuple[File, ...] = field(default=(), repr=False)
    opened: "_Opened | None" = field(default=None, repr=False)

    def again(self, settings: Mapping[str, Any]) -> "Survey":
        """The same files under other choices, without unpacking them a second time."""
        return _Reading(self.opened).run(self.files, settings, {}, None)


@dataclass(frozen=True)
class _Opened:
    name: str
    encoding: str | None
    grids: list[Grid]
    failures: list[tuple[str, InputError]]


def survey(
    sources: Sources,
    settings: Mapping[str, Any] | None = None,
    columns: Mapping[str, str] | None = None,
    *,
    progress: Progress | None = None,
) -> Survey:
    """As `read`, but it never raises, and it tells what each sheet was taken for."""
    return _Reading(None).run(sources, settings or {}, columns or {}, progress)


def read(
    sources: Sources,
    settings: Mapping[str, Any] | None = None,
    columns: Mapping[str, str] | None = None,
    *,
    progress: Progress | None = None,
) -> Project:
    """The project in some files or folders.

    `settings` win over a settings table in the files. `columns` gives roles their headers.
    `progress` is called with the share of the work done. Raises `InputError`, and nothing else,
    for input that cannot be used.
    """
    found = survey(sources, settings, columns, progress=progress)
    if found.project is None:
        raise found.error or InputError.of("no_files")
    return found.project


class _Reading:
    def __init__(self, opened: _Opened | None) -> None:
        self.opened = opened
        self.files: tuple[File, ...] = ()
        self.blocks: list[Recognised] = []
        self.parts: dict[int, list[Part]] = {}  # By position among the blocks.
        self.notes: list[Note] = []
        self.source = ""

    def run(
        self,
        sources: Sources,
        given: Mapping[str, Any],
        columns: Mapping[str, str],
        progress: Progress | None,
    ) -> Survey:
        project, error = None, None
        try:
            with self._named_faults():
                project = self._project(sources, given, columns, progress or (lambda _: None))
        except InputError as fault:
            error = fault
        views = (view_of(own, self.parts.get(at, [])) for at, own in enumerate(self.blocks))
        return Survey(project, error, tuple(views), self.files, self.opened)

    @contextmanager
    def _named_faults(self) -> Iterator[None]:
        """No bytes whatever may end in a traceback. The cause stays chained for a developer."""
        try:
            yield
        except InputError:
            raise
        except MemoryError:
            raise LimitError.of("out_of_memory", file=self.source) from None
        except Exception as fault:
            raise InputError.of("unexpected", file=self.source) from fault

    def _project(
        self, sources: Sources, given: Mapping[str, Any], columns: Mapping[str, str], progress: Progress
    ) -> Project:
        def settled(stated: Mapping[str, Any]) -> Settings:
            own = Settings().changed(stated).changed(given)
            own = own.changed({"columns": with_columns(own.columns, columns)})
            check_choices(own)
            return own

        settings, sources = settled({}), listed(sources)
        self.files = load_files(sources)
        name = self.opened.name if self.opened else project_name(sources)
        stated: dict[str, Any] = {}
        for _ in range(2):  # A settings table may itself say how the other files are to be read.
            opened = self._open(name, settings.encoding, progress)
            self._recognise(opened.grids, settings)
            stated = self._read_settings(settings.date_order)
            before, settings = settings, settled(stated)
            if _layout_choices(before) == _layout_choices(settings):
                break
        self._check_names(opened.grids, settings, columns)
        self._read_tables(settings, progress)
        parts = [part for at in sorted(self.parts) for part in self.parts[at]]
        if not any(len(part.frame) for part in parts):
            raise self._nothing_usable(opened, parts)
        notes = [
            Note("warning", Text("note.file_passed_over", why=error.text), file)
            for file, error in opened.failures
        ]
        notes += [note for grid in opened.grids for note in grid.notes] + self.notes
        for at, own in enumerate(self.blocks):
            notes += _block_notes(own, self.parts.get(at, []))
        project = assemble(name, parts, settings, notes)
        progress(1.0)
        return project

    def _open(self, name: str, encoding: str | None, progress: Progress) -> _Opened:
        if self.opened and self.opened.encoding == encoding:
            return self.opened
        opened = _Opened(name, encoding, [], [])
        total, done = max(sum(len(file.content) for file in self.files), 1), 0
        for file in self.files:
            self.source, size = file.name, len(file.content)

            def report(share: float, done: int = done, size: int = size) -> None:
                progress(_SHARE_OF_OPENING * (done + share * size) / total)

            try:
                opened.grids.extend(open_file(file, encoding, report))
            except LimitError:
                raise
            except InputError as error:
                opened.failures.append((file.name, error))
            done += size
        self.opened = opened
        return opened

    def _recognise(self, grids: Sequence[Grid], settings: Settings) -> None:
        chosen = chosen_columns(settings)
        headers = [header for _, header in chosen if header]
        self.blocks = []
        for grid in grids:
            self.source = grid.source
            if not len(grid.rows):
                continue
            table = chosen_table(grid, grids, settings)
            for whole in find_blocks(grid, chosen_header_row(grid, settings), headers):
                for block in side_by_side(whole):
                    own = Recognised(block) if table == SKIP else recognise(block, chosen, table or None)
                    own.doubtful = (own.doubtful or grid.hidden) and table is None
                    own.skipped = table == SKIP
                    self.blocks.append(own)
        sure = {
            roles.table
            for own in self.blocks
            for block, roles in own.readings
            if not own.doubtful and len(block.rows)
        }
        for own in self.blocks:
            if own.doubtful and own.readings:
                table = own.readings[0][1].table
                if table in sure or sure & {"log", "lives"} or (table == "lives" and sure - {"settings"}):
                    own.nearest, own.readings = own.readings[0][1] if own.readings[0][0] is own.block else None, []

    def _read_settings(self, order: str | None) -> dict[str, Any]:
        stated: dict[str, Any] = {}
        self.notes = []
        for own in self.blocks:
            for block, roles in own.readings:
                if roles.table == "settings":
                    self.source = block.grid.source
                    values, notes = read_settings(block, roles, order)
                    stated, self.notes = stated | values, self.notes + notes
        return stated

    def _check_names(self, grids: Sequence[Grid], settings: Settings, new: Mapping[str, str]) -> None:
        """A header just typed must exist. One kept from an earlier file need not."""
        headings = [heading for own in self.blocks for heading in own.block.headings]
        for header in (str(header).strip() for header in new.values()):
            if header and headings and find_column(headings, header) is None:
                labels = [heading.label for heading in headings]
                like = difflib.get_close_matches(header, labels, n=1, cutoff=0)[0]
                raise InputError.of("unknown_header", header=header, like=like, headers=labels)
        headers = [header for _, header in pairs(settings.columns) if header]
        missing = [header for header in headers if find_column(headings, header) is None]
        sheets = [name for name, _ in pairs(settings.sheets)]
        missing += [name for name in sheets if not any(is_named(grid, name) for grid in grids)]
        if missing:
            self.notes.append(Note("warning", Text("note.choice_unused", names=missing)))

    def _read_tables(self, settings: Settings, progress: Progress) -> None:
        """Logs first, since they settle the unit of time. One with a question waits for the rest."""
        jobs = [
            (at, block, roles)
            for table in _ORDER
            for at, own in enumerate(self.blocks)
            for block, roles in own.readings
            if roles.table == table and len(block.rows)
        ]
        orders: dict[str, str | None] = {}
        units: list[str | None] = [settings.time_unit]
        waited: set[int] = set()
        while jobs:
            at, block, roles = job = jobs.pop(0)
            self.source, file = block.grid.source, block.grid.file
            try:
                unit = next(filter(None, units), "days" if len(units) > 1 else None)
                part = read_part(block, roles, settings, orders.get(file), unit)
            except Question:
                if at in waited or roles.table != "log":
                    raise
                waited.add(at)
                jobs.insert(sum(other.table == "log" for _, _, other in jobs), job)
                continue
            self.parts.setdefault(at, []).append(part)
            orders[file] = orders.get(file) or part.found.date_order
            if part.found.time_unit or (part.table == "log" and len(part.frame)):
                units.append(part.found.time_unit)
            elif part.table == "lives" and len(part.frame):
                units.append(part.frame["unit"].mode()[0] or None)
            progress(_SHARE_OF_OPENING + 0.25 * len(self.parts) / len(self.blocks))

    def _nothing_usable(self, opened: _Opened, parts: list[Part]) -> InputError:
        """The likeliest cause, of all that went wrong."""
        for note in (note for part in parts for note in part.notes):
            if note.level == "warning" and note.rows:
                place = {"source": note.source, "row": str(note.row)}
                return InputError.of("no_usable_rows", why=note.text, **place)
        if opened.failures:
            return opened.failures[0][1]
        for own in self.blocks:
            if own.lack and len(own.block.rows):
                return InputError.of("missing_column", source=own.block.grid.source, why=own.lack)
        tables = [own for own in self.blocks if own.readings or own.lack]
        names = [file.name for file in self.files]
        if any(roles.table != "settings" for own in tables for _, roles in own.readings) or any(own.lack for own in tables):
            return InputError.of("no_rows", files=names)
        if tables:
            return InputError.of("only_settings", files=names)
        if not self.blocks:
            return InputError.of("empty_file", file=names[0])
        headers = [heading.label[:40] for heading in self.blocks[0].block.headings]
        return InputError.of("no_table", files=names, headers=headers)


def _layout_choices(settings: Settings) -> tuple[object, ...]:
    return settings.encoding, settings.sheets, settings.header_row, settings.columns


def _block_notes(own: Recognised, parts: list[Part]) -> list[Note]:
    source = own.block.grid.source
    if own.readings:
        read = layout_notes(own) if len(own.block.rows) else []
        return read + [note for part in parts for note in part.notes]
    if own.lack and len(own.block.rows):
        return [Note("warning", Text("note.sheet_lacks", why=own.lack), source)]
    if own.skipped:
        return [Note("info", Text("note.sheet_skipped"), source)]
    code = "sheet_hidden" if own.block.grid.hidden else "sheet_doubted" if own.doubtful else "sheet_passed_over"
    return [Note("warning" if code == "sheet_doubted" else "info", Text(f"note.{code}"), source)]
