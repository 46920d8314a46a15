"""Work is kept through a refresh, a kill and a second tab."""

from core import File, read
from core.samples import DATA
from core.saving.shelf import Shelf
from tests.browser.driving import serving

LOG = DATA / "paper_mill" / "log.csv"


def test_save_refresh_restart_and_reopen(new_visit, tmp_path):
    with serving(data=tmp_path / "mine") as server:
        visit = new_visit(server.url).open("data").upload(LOG)
        answer = visit.go("overview").slide("assumed_ratio", 0.9).answer
        assert visit.refresh().answer == answer
        saved = visit.go("report").download("project").read_bytes()
    with serving(data=tmp_path / "mine") as server:
        assert new_visit(server.url).open().answer == answer
    (tmp_path / "sent.xlsx").write_bytes(saved)
    with serving(data=tmp_path / "a colleague's") as server:
        assert (
            new_visit(server.url).open("data").upload(tmp_path / "sent.xlsx").go("overview").answer
            == answer
        )


def test_two_tabs_do_not_overwrite_each_other(new_visit, tmp_path):
    Shelf(tmp_path).put(read(LOG), (File("log.csv", LOG.read_bytes()),))
    with serving(data=tmp_path) as server:
        first, second = (new_visit(server.url).open() for _ in range(2))
        answers = (
            first.slide("assumed_ratio", 0.9).answer,
            second.slide("assumed_ratio", 0.5).answer,
        )
        assert "changed in another tab" in second.text
        assert (first.refresh().answer, second.refresh().answer) == answers
        assert answers[0] != answers[1]


def test_an_edited_cell_is_saved(new_visit, tmp_path):
    with serving(data=tmp_path) as server:
        visit = (
            new_visit(server.url, height=1600)
            .open("criticality", sample="glass_forming")
            .unfold("fmea")
        )
        visit.page.locator("canvas").first.click(position={"x": 90, "y": 52}, force=True)
        visit.settle().page.keyboard.press("Enter")
        visit.page.locator("#portal textarea").fill("Scoop arm")
        visit.page.keyboard.press("Enter")
        visit.settle().click("save_fmea")
    (entry,) = Shelf(tmp_path).entries()
    assert Shelf(tmp_path).get(entry.id).project.fmea.component.tolist()[:2] == [
        "Scoop arm",
        "Plunger mechanism",
    ]
