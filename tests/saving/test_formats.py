"""The samples are never to be written again: they stand for every project that users have saved."""

import shutil
from dataclasses import replace

import pytest

from core import File, InputError, Key, plan, read
from core.i18n import Text
from core.model.questions import Option, Question
from core.saving import save
from core.saving.local_projects import LocalProjects, ServedFiles
from core.saving.migrations import FORMAT
from tests.saving.editing import edited, reopened
from tests.support import ROOT, event, project_of

SAMPLES = ROOT / "tests" / "saving"


def sizes(project):
    return {name: len(table) for name, table in project.tables.items() if len(table)}


def test_format_1_opens_whole():
    project = read(SAMPLES / "format_1.rawat.xlsx")
    settings = project.settings
    assert project.name == "Format 1"
    assert sizes(project) == {"log": 16, "lives": 4, "fmea": 1, "components": 2}
    assert (settings.currency, settings.defaults) == ("IDR", {"holding_rate": 0.2})
    assert settings.failure_kinds == ("CRM",)
    assert project.what_if.components == {Key("", "V-belt"): {"price": 250_000}}
    assert project.scenarios["Slow supply"].settings == {"lead_time_factor": 2}
    assert project.notes
    pump = plan(project)["Pompa air"]
    assert (pump.failures, pump.downtime_min, pump.rpn) == (7, 2190, 168)


@pytest.mark.slow
@pytest.mark.parametrize("title", ["machines", "items", "movements", "questions"])
def test_in_format_1_a_sheet_with_a_later_tables_name_is_the_users_own(title):
    def edit(book):
        for row in (["item", "machine", "date"], ["A1", "Pump", "2024-01-05"]):
            (book[title] if title in book else book.create_sheet(title)).append(row)

    original = SAMPLES / "format_1.rawat.xlsx"
    project = read(File("saved.xlsx", edited(original.read_bytes(), edit)))
    assert (sizes(project), project.questions) == (sizes(read(original)), ())
    assert project.notes[-1].text == Text("note.saved_sheet_unknown", sheet=title)


@pytest.mark.slow
def test_the_local_projects_of_format_1_open_with_the_components_that_they_had(tmp_path):
    shutil.copy(SAMPLES / "format_1.sqlite", tmp_path / "projects.sqlite")
    projects = LocalProjects(tmp_path)
    assert projects.edited_from(ServedFiles("plant.rawat.xlsx", 0)) is None
    (entry,) = projects.entries()
    stored = projects.get(entry.id)
    for project in (
        stored.project,
        projects.get(projects.put(stored.project, (), stored).id).project,
    ):
        found = {
            part.component: (part.failures, part.downtime_min) for part in plan(project).components
        }
        assert found == {"Pump 1": (4, 470), "Fan 2": (3, 105)}
        assert project.what_if.components == {Key("", "Pump 1"): {"failure_cost": 900}}
    assert [file.name for file in stored.files] == ["orders.csv"]
    assert [saved.id for saved in projects.entries()] == [entry.id]


@pytest.mark.slow
def test_a_loss_that_was_a_component_in_format_1_stays_one():
    log = [event(day, "Waiting for goods", kind="") for day in (1, 5, 9)]
    project = project_of(log=[*log, event(2, kind="ZK"), event(20, kind="ZK")])

    def failures(project):
        return {part.component: part.failures for part in plan(project).components}

    old = reopened(project, lambda book: book["rawat"].cell(2, 2, 1))
    assert failures(old) == failures(reopened(old)) == {"Waiting for goods": 3, "Seal": 2}
    assert "losses_kept" in [note.code for note in old.notes]
    assert failures(reopened(project)) == {"Seal": 2}


def test_a_newer_format_is_refused_by_name():
    with pytest.raises(InputError, match=rf"saved\.xlsx is a project of format {FORMAT + 1}"):
        reopened(project_of(), lambda book: book["rawat"].cell(2, 2, FORMAT + 1))


def said(message):
    return Text("note.kept", message=message)


WHICH_DATE = Question(
    said("Which date?"),
    (
        Option(said("Start"), columns={"date": "Start"}),
        Option(said("End"), columns={"date": "End"}),
    ),
    "log.csv",
    weight=0.5,
)
WHICH_KINDS = Question(
    said("Which kinds?"),
    tuple(Option(said(kind), settings={"failure_kinds": kind}) for kind in ("A", "B")),
    weighty=False,
)
ASKING = replace(project_of(log=[event(0)]), questions=(WHICH_DATE, WHICH_KINDS))


def test_open_questions_survive_saving():
    stored = LocalProjects().get(LocalProjects().put(ASKING, ()).id)
    assert reopened(ASKING).questions == stored.project.questions == ASKING.questions


def test_a_question_that_cannot_be_asked_again_stays_as_a_warning():
    project = reopened(ASKING, lambda book: book["questions"].cell(2, 3, "{"))
    assert project.questions == (WHICH_KINDS,)
    assert [(note.level, note.message) for note in project.notes] == [("warning", "Which date?")]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("settings", "columns", "still_open", "warned"),
    [
        ({}, {"date": "Start"}, (WHICH_KINDS,), False),
        ({"failure_kinds": "B"}, {}, (WHICH_DATE,), False),
        ({}, {"date": "End"}, ASKING.questions, True),
        ({}, {"cost": "Total"}, ASKING.questions, True),
    ],
)
def test_an_answer_closes_a_saved_question_unless_it_needs_the_files(
    settings, columns, still_open, warned
):
    project = read(File("saved.xlsx", save(ASKING)), settings, columns)
    assert project.questions == still_open
    assert [note.code for note in project.notes] == ["needs_original_files"] * warned


@pytest.mark.slow
def test_format_2_opens_whole():
    project = read(SAMPLES / "format_2.rawat.xlsx")
    assert (project.name, project.settings.find_parts) == ("Format 2", True)
    assert sizes(project) == {
        "log": 8,
        "lives": 2,
        "fmea": 1,
        "components": 1,
        "machines": 1,
        "items": 1,
        "movements": 3,
    }
    assert project.machines.asset_name.tolist() == ["Boiler feed pump"]
    assert project.lives.entry.tolist() == [20, 0]
    assert project.what_if.settings == {"service_level": 0.9}
    assert project.scenarios["Dear seals"].components == {Key("", "Seal"): {"price": 80}}
    result = plan(project)
    assert {machine.machine: machine.failures for machine in result.machines} == {
        "Pump 1": 4,
        "Fan 2": 3,
    }
    assert [(item.item, item.on_hand, item.issued) for item in result.items] == [("007-A", 4, 6)]
    # A question whose wording has changed since stays as a warning.
    said = [*project.questions, *(note for note in project.notes if note.code == "kept")]
    assert any("Downtime" in entry.message for entry in said)
