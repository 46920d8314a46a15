"""One visitor's state: the open project, its plan, the chosen component and the language."""

import json
import logging
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import File, InputError, Key, Plan, Project, plan, read
from core.i18n import Text, Wording
from core.launcher import HOSTED_UPLOAD_MB
from core.model.project import WhatIf
from core.planning.analysis.component import ComponentAnalysis
from core.planning.executor import Progress
from core.planning.plan import wording_of
from core.reading.formats.files import paths_read
from core.saving.local_projects import Entry, LocalProjects, ServedFiles, StoredProject
from core.saving.samples import DATA, SAMPLES

from . import hosting

SERVED = "served"  # in place of a sample's name: the project that the server was started on
_QUIET_SECONDS = 0.4
_log = logging.getLogger(__name__)


@dataclass
class _Shared:
    """Plans are never changed, so all visitors can start from the one that the first made."""

    lock: threading.Lock = field(default_factory=threading.Lock)
    plan: Plan | None = None


@st.cache_resource(max_entries=len(SAMPLES) + 2, show_spinner=False)
def _shared(paths: tuple[Path, ...], modified: float, files: int) -> _Shared:
    return _Shared()


class Session:
    """Change the project through `open`, `edit` and `set_what_if`, which also save it.

    `origin` is the sample that is open, or `SERVED`; it is `None` once the project is the user's
    own. `files` are those that it was read from. `epoch` rises whenever another project opens,
    and so belongs in the key of a widget that should then start afresh. `stored` is its last save
    on this computer, and `save_failure` says why the latest changes are not in that.
    """

    def __init__(self) -> None:
        self.hosted = hosting.is_hosted()
        self.language = "en"
        self.project = Project()
        self.files: tuple[File, ...] = ()
        self.origin: str | None = None
        self.stored: StoredProject | None = None
        self.save_failure: Text | None = None
        self.opened_with_what_if = False
        self.chosen: Key | None = None
        self.machine: str | None = None
        self.item: str | None = None
        self.defers = False
        self.epoch = 0
        self.notices: list[Text] = []
        self._served: ServedFiles | None = None
        self._partial = False
        self._plan: Plan | None = None
        self._baseline: Plan | None = None
        self._analyses: dict[str, ComponentAnalysis] = {}

    @property
    def say(self) -> Wording:
        say = wording_of(self._plan, self.language) if self._plan else Wording(self.language)
        return replace(say, flags=False)

    @property
    def upload_mb(self) -> int:
        return HOSTED_UPLOAD_MB if self.hosted else st.get_option("server.maxUploadSize")

    @property
    def title(self) -> str:
        return self.say(f"sample.{self.origin}") if self.origin in SAMPLES else self.project.name

    # The plan

    @property
    def plan(self) -> Plan:
        """While a page `defers`, a plant-wide slider plans only what that page asks for."""
        before = self._plan
        if before and before.project is self.project and (self.defers or not self._partial):
            return before
        if before and self.defers and self.project.what_if.settings and self._baseline:
            self._plan, self._partial = plan(self.project, previous=before), True
        else:
            self._plan, self._partial = self.plan_of(self.project), False
        return self._plan

    def whole_plan(self) -> Plan:
        """Ends the deferring, with a progress bar."""
        self.defers = False
        return self.plan

    @property
    def baseline(self) -> Plan:
        """The plan with no what-if values."""
        if not self.project.what_if:
            self._baseline = self.plan
        elif self._baseline is None:
            self._baseline = self.plan_of(replace(self.project, what_if=WhatIf()))
        return self._baseline

    def plan_of(self, project: Project) -> Plan:
        """Of the open project or a variant of it, reusing what has not changed."""
        nearest = self._plan
        if nearest and nearest.project.what_if.settings and not project.what_if.settings:
            nearest = self._baseline or nearest
        with self.progress("progress.planning") as report:
            return plan(project, previous=nearest, progress=report)

    def analysis(self, key: Key, baseline: bool = False) -> ComponentAnalysis:
        slot, of = ("baseline", self.baseline) if baseline else ("plan", self.plan)
        kept = self._analyses.get(slot)
        if kept is None or kept.plan is not of or kept.key != key:
            kept = self._analyses[slot] = ComponentAnalysis(of, key)
        return kept

    @contextmanager
    def progress(self, label: str) -> Iterator[Progress]:
        """A bar that appears only if the work takes a while."""
        started = time.monotonic()
        bars: list[DeltaGenerator] = []

        def report(share: float) -> None:
            if time.monotonic() - started > _QUIET_SECONDS:
                if not bars:
                    bars.append(st.empty())
                bars[0].progress(min(share, 1.0), self.say(label))

        yield report
        for bar in bars:
            bar.empty()

    # Opening and changing

    def open_sample(self, name: str) -> None:
        """One of `SAMPLES`, or `SERVED`."""
        paths = hosting.served_paths() if name == SERVED else (DATA / name,)
        slot = _shared(paths, _last_change(paths), len(paths_read(paths)))
        with st.spinner(self.say("progress.reading")), slot.lock:
            if slot.plan is None:
                with self.progress("progress.planning") as report:
                    slot.plan = plan(read(paths), progress=report)
        shared = slot.plan
        hosting.free_room(self)
        self._start(shared.project, (), origin=name)
        self._served = _served_files() if name == SERVED else None
        self._plan = shared
        self._baseline = None if shared.project.what_if else shared

    def open_served(self) -> None:
        """With the edits that were made to it here, unless its files have changed since."""
        edited = None
        with self._read_guard():
            edited = None if self.hosted else LocalProjects().edited_from(_served_files())
        if edited is None:
            self.open_sample(SERVED)
            return
        entry, outdated = edited
        resumed = not outdated and self.reopen(entry.id)
        if not resumed:
            self.open_sample(SERVED)
        code = "saving.resumed" if resumed else "saving.edits_set_aside"
        self.notices.append(Text(code, name=entry.name, date=entry.saved.date()))

    def open(self, project: Project, files: tuple[File, ...] = ()) -> None:
        """A project of the user's own. If it is refused, the open one stays as it was."""
        if self.hosted:
            hosting.make_room(self, project, files)
        self._start(project, files)
        self.save()

    def edit(self, project: Project, files: tuple[File, ...] | None = None) -> None:
        """A change to the open project's tables, settings or scenarios."""
        files = self.files if files is None else files
        new_data = any(
            table is not self.project.tables[name] for name, table in project.tables.items()
        )
        if self.hosted and new_data and (files or _logged(project) > _logged(self.project)):
            hosting.make_room(self, project, files)
        if self.origin in SAMPLES:
            project = replace(project, name=self.title)
        other_plan = new_data or project.settings != self.project.settings
        if other_plan:
            self._baseline = None
        self.project, self.files = project, files
        # A visitor's scenarios do not make the hosted project their own; its links still hold.
        if other_plan or not self.hosted:
            self.origin = None
        self.save()

    def set_what_if(self, what_if: WhatIf) -> None:
        self.project = replace(self.project, what_if=what_if)
        if self.origin is None:  # on a sample, the link holds them
            self.save()

    def try_values(self, key: Key | None, /, **values: Any) -> None:
        """What-if values for a component or, with no key, the plant. `None` takes one back."""
        self.set_what_if(self.project.what_if.changed(key, values))

    def _start(self, project: Project, files: tuple[File, ...], origin: str | None = None) -> None:
        self.project, self.files, self.origin = project, files, origin
        self.stored = self.save_failure = self._served = None
        self.opened_with_what_if = bool(project.what_if)
        self.chosen = self._plan = self._baseline = None
        self.machine = self.item = None
        self._partial = False
        self._analyses.clear()
        self.epoch += 1

    # The projects on this computer. A hosted copy has none.

    def recent(self) -> list[Entry]:
        with self._read_guard():
            return [] if self.hosted else LocalProjects().entries()
        return []

    def reopen(self, id: str) -> bool:
        with self._read_guard():
            if not self.hosted and (stored := LocalProjects().get(id)):
                self._start(stored.project, stored.files)
                self.stored = stored
                return True
        return False

    def forget(self, id: str) -> None:
        with self._read_guard():
            if not self.hosted:
                LocalProjects().remove(id)

    def save(self) -> None:
        """A full disk must not stop the work, so a failure only sets `save_failure`."""
        if self.hosted:
            return
        projects, before = LocalProjects(), self.stored
        try:
            self.stored = projects.put(self.project, self.files, before, self._served)
            if before and self.stored.id != before.id:
                name = self.say("saving.copy", name=self.project.name)
                self.project = replace(self.project, name=name)
                self.notices.append(Text("saving.conflict", name=name))
                self.stored = projects.put(self.project, self.files, self.stored)
        except (OSError, sqlite3.Error) as error:
            _log.warning("The project cannot be saved to %s: %s", projects.path, error)
            cause = getattr(error, "strerror", None) or str(error)
            self.save_failure = Text("saving.failed", cause=cause, file=str(projects.path))
        else:
            self.save_failure = None

    @contextmanager
    def _read_guard(self) -> Iterator[None]:
        """A damaged file of projects must not stop the work, nor go unsaid."""
        try:
            yield
        except InputError as error:
            self.notices.append(error.text)
        except (OSError, ValueError, sqlite3.Error) as error:
            file = str(LocalProjects().path)
            _log.warning("The projects in %s cannot be used: %s", file, error)
            self.notices.append(Text("saving.unreadable", cause=str(error), file=file))


def _logged(project: Project) -> int:
    """The rows of the tables that can be long. A price that is typed in adds none."""
    return sum(len(table) for name, table in project.tables.items() if name != "components")


def _last_change(paths: tuple[Path, ...]) -> float:
    return max((path.stat().st_mtime for path in paths_read(paths) if path.exists()), default=0)


def _served_files() -> ServedFiles:
    paths = hosting.served_paths()
    return ServedFiles(json.dumps(list(map(str, paths))), _last_change(paths))
