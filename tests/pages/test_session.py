"""No work is lost to a failed save, a restart, a refresh or a click."""

import os
from weakref import WeakKeyDictionary

import pytest
import streamlit as st
from pytest import approx

from core import File, InputError, plan, read
from core.saving import save
from core.saving.local_projects import LocalProjects
from pages.kit import hosting
from pages.kit.data import state
from tests.support import event, project_of

pytestmark = pytest.mark.slow

PLANT = project_of(log=[event(day) for day in (0, 40, 90)])
LOG = b"date,component\n2024-01-05,Belt\n2024-02-05,Belt\n"


@pytest.fixture
def served(tmp_path, monkeypatch):
    (file := tmp_path / "plant.rawat.xlsx").write_bytes(save(PLANT.with_what_if(service_level=0.8)))
    monkeypatch.setenv("RAWAT_PROJECT", str(file))
    return file


def set_price(app, price):
    app.session.edit(app.session.project.with_settings(price=price))
    return app.run()


def price(project):
    return project.settings.defaults.get("price")


def test_a_failed_save_is_said_on_every_page_until_one_works(open_app, served, tmp_path):
    app = set_price(open_app().go("report"), 5)
    assert "Saved automatically" in app.text
    folder = LocalProjects().path.parent
    folder.rename(tmp_path / "away")
    folder.write_text("a file where the folder was")
    for text in (set_price(app, 6).text, app.go("data").text):
        assert "Not saved" in text and "Saved automatically" not in text
        assert any("download_unsaved" in button.proto.id for button in app.get("download_button"))

    folder.unlink()
    (tmp_path / "away").rename(folder)
    assert "Saved automatically" in app.run().text and "not saved" not in app.text
    (entry,) = LocalProjects().entries()
    assert price(LocalProjects().get(entry.id).project) == 6


def test_a_damaged_file_of_projects_is_named_and_left_alone(open_app, served):
    (path := LocalProjects().path).parent.mkdir()
    path.write_bytes(b"not a database" * 99)
    app = open_app()
    assert "projects.sqlite cannot be used" in app.text
    assert "Not saved" in set_price(app, 5).text
    assert path.read_bytes() == b"not a database" * 99


def test_a_served_file_opens_with_its_edits_until_it_changes(open_app, served):
    set_price(open_app(), 5)
    again = open_app()
    assert (price(again.session.project), "with your edits" in again.text) == (5, True)
    assert price(read(served)) is None

    served.write_bytes(save(PLANT.with_settings(price=7)))
    os.utime(served, (2e9, 2e9))
    changed = open_app()
    assert (price(changed.session.project), "without your edits" in changed.text) == (7, True)


@pytest.mark.parametrize("hosted", ["0", "1"])
def test_what_if_values_that_were_reset_stay_so_after_a_refresh(
    open_app, served, monkeypatch, hosted
):
    monkeypatch.setenv("RAWAT_HOSTED", hosted)
    app = open_app()
    assert app.session.project.what_if
    app.button("reset_all").click()
    assert not open_app(**app.run().query_params).session.project.what_if


def test_an_upload_that_a_click_cut_short_is_read_on_the_next_page(open_app, served, monkeypatch):
    def cut_short(*_, **__):
        monkeypatch.setattr(state, "read_files", whole)
        st.switch_page("pages/report.py")

    whole = state.read_files
    monkeypatch.setattr(state, "read_files", cut_short)
    app = open_app().go("data")
    app.file_uploader[0].set_value([("belts.csv", LOG, "text/csv")])
    assert app.run().session.project.log.component.tolist() == ["Belt", "Belt"]


def test_correcting_an_added_file_leaves_the_saved_rows_of_its_name(open_app, served):
    app = open_app().go("data")
    desk = app.session_state["desk"]
    desk.adding = True
    desk.receive([File("log.csv", b"date,component,Was\n2025-01-05,Belt,Hose\n")])
    app.run()
    desk.correct(columns=["component=Was"])
    assert app.run().session.project.log.component.tolist() == ["Seal", "Seal", "Seal", "Hose"]


def test_all_visitors_together_have_a_limit_and_one_who_leaves_makes_room(monkeypatch):
    class Visitor:
        pass

    monkeypatch.setattr(hosting, "_MOST_ROWS_IN_ALL", 5)
    monkeypatch.setattr(hosting, "_loads", WeakKeyDictionary())
    first, second = Visitor(), Visitor()
    hosting.make_room(first, PLANT, ())
    hosting.make_room(first, PLANT, ())
    with pytest.raises(InputError, match="no room"):
        hosting.make_room(second, PLANT, ())
    del first
    hosting.make_room(second, PLANT, ())


def test_a_plant_wide_slider_plans_the_other_components_only_when_a_page_shows_them(open_app):
    app = open_app(sample="paper_mill").go("replacement")
    app.session.try_values(None, assumed_ratio=10)
    session = app.run().session
    whole = plan(session.project)
    assert session.plan.stages.plans.done is None
    assert session.analysis(session.chosen).result.advice.age == approx(
        whole[session.chosen].advice.age
    )
    assert app.go("report").session.plan.stages.plans.done == whole.components
