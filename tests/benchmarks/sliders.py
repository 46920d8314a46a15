"""From a slider's release to the last repaint of a chart, in Chromium, beside a bare page.

The bare page has as many charts as the page that it is compared with.

python -m tests.benchmarks.sliders [COMPONENTS]
"""

import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from core.i18n import Wording
from core.saving import save
from tests.benchmarks.fleet import synthetic_fleet
from tests.browser.driving import Visit, free_port, launch, listening, serving

MOVES = 14
# The page, its slider, and the scope to choose first.
SLIDERS = [
    ("replacement", "failure_cost", None),
    ("spares", "lead_time_days", None),
    ("criticality", "pareto_share", None),
    ("overview", "downtime_cost_factor", None),
]
STORE_SLIDER = ("spares", "service_level", Wording()("spares.items"))
WATCH = """() => {
  addEventListener("pointerup", () => { window.released = performance.now(); }, true);
  const paint = () => requestAnimationFrame(() => { window.painted = performance.now(); });
  const inChart = change => change.target.closest?.(".js-plotly-plot");
  new MutationObserver(changes => changes.some(inChart) && paint())
    .observe(document.body, {subtree: true, childList: true, attributes: true});
}"""


def repaint(visit, slider, move):
    visit.slide(slider, 0.1 + 0.8 * (move * 0.382 % 1))
    visit.page.wait_for_function("window.painted > window.released")
    return visit.settle().page.evaluate("window.painted - window.released")


def milliseconds(visit, slider, yardstick):
    """The medians for both pages, moved by turns, after two moves that warm the servers up."""
    pairs = [
        (repaint(visit, slider, move), repaint(yardstick, "rate", move))
        for move in range(MOVES + 2)
    ]
    return map(statistics.median, zip(*pairs[2:], strict=True))


def main(size):
    port = free_port()
    bare = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        str(Path(__file__).with_name("bare_page.py")),
        f"--server.port={port}",
        "--server.headless=true",
    ]
    with (
        tempfile.TemporaryDirectory() as folder,
        sync_playwright() as playwright,
        listening(bare, port),
    ):
        fleet = Path(folder) / "fleet.rawat.xlsx"
        fleet.write_bytes(save(synthetic_fleet(size)))
        browser = launch(playwright)
        projects = {"demo plant": ([], [STORE_SLIDER]), f"{size} components": ([fleet], [])}
        for name, (paths, more) in projects.items():
            with serving(*paths, data=folder) as server:
                for page, slider, scope in (*SLIDERS, *more):
                    visit = tab(browser, server.url, page, scope)
                    found = compare(browser, visit, slider, f"http://127.0.0.1:{port}")
                    print(f"{name}, {page}, {slider}: {found}", flush=True)


def tab(browser, url, page="", scope=None, **link):
    visit = Visit(browser.new_page(viewport={"width": 1366, "height": 768}), url).open(page, **link)
    if scope:
        visit.page.get_by_text(scope, exact=True).first.click()
    visit.settle().page.evaluate(WATCH)
    return visit


def compare(browser, visit, slider, bare_url):
    charts = visit.page.locator(".js-plotly-plot").count()
    yardstick = tab(browser, bare_url, charts=charts)
    ours, theirs = milliseconds(visit, slider, yardstick)
    visit.page.close(), yardstick.page.close()
    return f"{ours:.0f} ms against {theirs:.0f} ms for {charts} charts, {ours / theirs:.2f} x"


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
