"""From a slider's release to the last repaint of a chart, in Chromium, beside a bare page.

python -m tests.benchmarks.sliders [COMPONENTS]
"""

import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from core.saving import save
from tests.benchmarks.fleet import synthetic_fleet
from tests.browser.driving import Visit, free_port, launch, listening, serving

MOVES = 14
SLIDERS = {
    "replacement": "failure_cost",
    "spares": "lead_time_days",
    "criticality": "pareto_share",
    "overview": "downtime_cost_factor",
}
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


def milliseconds(visit, slider, yardstick, moves):
    """The medians for both pages, moved by turns, after two moves that warm the servers up."""
    pairs = [
        (repaint(visit, slider, move), repaint(yardstick, "rate", move))
        for move in range(moves + 2)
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

        def tab(url, page=""):
            visit = Visit(browser.new_page(viewport={"width": 1366, "height": 768}), url).open(page)
            visit.page.evaluate(WATCH)
            return visit

        yardstick = tab(f"http://127.0.0.1:{port}")
        for name, paths in (("demo plant", []), (f"{size} components", [fleet])):
            with serving(*paths, data=folder) as server:
                for page, slider in SLIDERS.items():
                    visit, moves = (
                        tab(server.url, page),
                        2 if paths and page == "overview" else MOVES,
                    )
                    ours, theirs = milliseconds(visit, slider, yardstick, moves)
                    visit.page.close()
                    print(
                        f"{name}, {page}: {ours:.0f} ms against {theirs:.0f} ms,"
                        f" {ours / theirs:.2f} x",
                        flush=True,
                    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10_000)
