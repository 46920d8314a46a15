"""Twenty visitors move sliders on one hosted server, on loopback.

    python -m tests.benchmarks.visitors [MOVES]

Each speaks Streamlit's own protocol, since twenty browsers would measure the browsers. Each has
its own component, and checks every answer against one worked out here.
"""

import asyncio
import html
import random
import sys
import tempfile
import time
from urllib.parse import urlencode

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from core import plan, read
from core.planning.plan import wording_of
from core.saving.samples import DATA
from pages.kit.controls import ladder
from tests.browser.driving import serving

VISITORS, PLANT = 20, DATA / "demo_plant"
PAUSE_SECONDS = (2, 6)  # between one visitor's moves


async def rerun(socket, link, slider=None, stop=None):
    """Runs the page, and returns its HTML and the slider's id."""
    request = BackMsg()
    request.rerun_script.query_string, request.rerun_script.page_name = link, "replacement"
    if slider:
        request.rerun_script.widget_states.widgets.add(id=slider).string_array_value.data.append(
            stop
        )
    await socket.send(request.SerializeToString())
    text = ""
    while (reply := ForwardMsg.FromString(await socket.recv())).WhichOneof(
        "type"
    ) != "script_finished":
        element = reply.delta.new_element
        text += element.html.body + element.exception.message
        if element.slider.id.endswith("slider_failure_cost"):
            slider = element.slider.id
    return html.unescape(text), slider


def script(baseline, part):
    """A few stops of one visitor's slider, and the answer that each must bring."""
    say = wording_of(baseline)
    costs = [
        cost
        for cost in ladder(part.replacement.failure)[2::6]
        if say.money(cost) != say.money(part.replacement.failure)
    ]
    plans = [
        plan(baseline.project.with_what_if(part.key, failure_cost=cost), previous=baseline)
        for cost in costs
    ]
    return [
        (say.money(cost), say(moved[part.key].advice.reason))
        for cost, moved in zip(costs, plans, strict=True)
    ]


def shows(text, answer):
    """A long answer goes on in a second paragraph."""
    joined = text.replace('</p><p class="text">', " ", 1)
    found = any(f'class="answer">{answer}<' in page for page in (text, joined))
    return found and "alert crash" not in text


async def visitor(url, key, stops, moves, pausing):
    chance, times, wrong = random.Random(str(key)), [], 0
    link = urlencode(key._asdict())
    async with connect(
        url.replace("http", "ws") + "/_stcore/stream",
        subprotocols=["streamlit"],
        max_size=None,
        proxy=None,
    ) as socket:
        _, slider = await rerun(socket, link)
        for move in range(moves):
            await asyncio.sleep(pausing * chance.uniform(*PAUSE_SECONDS))
            stop, answer = stops[move % len(stops)]
            started = time.perf_counter()
            text, slider = await rerun(socket, link, slider, stop)
            times.append(time.perf_counter() - started)
            wrong += not shows(text, answer)
    return times, wrong


async def crowd(server, scripts, moves, pausing):
    process, memory = psutil.Process(server.pid), []
    everyone = asyncio.gather(
        *(visitor(server.url, key, stops, moves, pausing) for key, stops in scripts.items())
    )
    while not everyone.done():
        memory.append(process.memory_info().rss / 2**20)
        await asyncio.sleep(0.5)
    times = 1000 * np.concatenate([taken for taken, _ in everyone.result()])
    print(
        f"{'with pauses' if pausing else 'with no pause'}: {len(times)} moves,"
        f" {sum(wrong for _, wrong in everyone.result())} wrong or failed;"
        f" median {np.median(times):.0f} ms, 95th percentile {np.percentile(times, 95):.0f} ms;"
        f" memory by quarter {[round(max(quarter)) for quarter in np.array_split(memory, 4)]} MB"
    )


def main(moves):
    baseline = plan(read(PLANT))
    # Those judged by downtime have no cost slider.
    chosen = [
        part
        for part in baseline.components
        if part.replacement and part.replacement.criterion == "cost"
    ]
    chosen.sort(key=lambda part: part.advice.age is None)
    scripts = {part.key: script(baseline, part) for part in chosen[:VISITORS]}
    with tempfile.TemporaryDirectory() as folder, serving(PLANT, "--hosted", data=folder) as server:
        for pausing in (True, False):
            asyncio.run(asyncio.wait_for(crowd(server, scripts, moves, pausing), 30 * moves))


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 25)
