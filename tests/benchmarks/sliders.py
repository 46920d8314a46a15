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

MOVES = 12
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


def milliseconds(visit, slider, moves=MOVES):
    """The median of some moves, after two that warm the server up."""
    visit.page.evaluate(WATCH)
    times = []
    for move in range(moves + 2):
        visit.slide(slider, 0.1 + 0.8 * (move * 0.382 % 1))
        visit.page.wait_for_function("window.painted > window.released")
        times.append(visit.settle().page.evaluate("window.painted - window.released"))
    return statistics.median(times[2:])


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

        def tab(url):
            return Visit(browser.new_page(viewport={"width": 1366, "height": 768}), url)

        yardstick = tab(f"http://127.0.0.1:{port}").open()
        for name, paths in (("demo plant", []), (f"{size} components", [fleet])):
            with serving(*paths, data=folder) as server:
                for page, slider in SLIDERS.items():
                    visit = tab(server.url).open(page)
                    ours = milliseconds(visit, slider, 2 if paths and page == "overview" else MOVES)
                    visit.page.close()
                    theirs = milliseconds(yardstick, "rate")
                    print(
                        f"{name}, {page}: {ours:.0f} ms against {theirs:.0f} ms,"
                        f" {ours / theirs:.2f} x",
                        flush=True,
                    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10_000)
