"""What a user waits for in Chromium: the first chart after the server starts, and the redraw after a slider moves.

    python -m benchmarks.browser [--moves 20]

It starts servers of its own on loopback with empty caches, and never repeats a shock. A bare Dash app takes turns with
the dashboard, and shows how much of the wait belongs to Dash, Plotly and the machine.
"""

import shutil
import time
from contextlib import ExitStack
from typing import Annotated

import numpy as np
import typer
from playwright.sync_api import Page, sync_playwright

from benchmarks.servers import SERVERS, local_server
from benchmarks.timing import machine
from ccge.levers import LEVERS
from layouts.components.levers import stops_of

SHOCK_STOPS = stops_of(LEVERS["shocks"])
BARE = "bare Dash"
CASES = {
    BARE: (["-m", "benchmarks.bare_dash"], "/"),
    "the paper's model": (SERVERS["waitress"], "/?model=us-detail&shock=211000:-20"),
    "open economy": (SERVERS["waitress"], "/?model=us-detail&shock=211000:-20&closure=open"),
    "open, with a tariff": (SERVERS["waitress"], "/?model=us-detail&tariff=all:-20"),
}
FIRST_CHART = "() => document.querySelector('#price-changes .barlayer .point')"
AT_REST = "() => !document.querySelector('.stale, [data-waiting=true], .dash-graph--pending')"

# Resolves with the milliseconds from the click to the frame after both charts of the first screen are redrawn, and to
# the frame after all the rest of the page has followed.
STOPWATCH = """() => {
    const drawn = () => ["price-changes", "output-shifts"].map((id) =>
        [...document.querySelectorAll(`#${id} .main-svg text`)].map((text) => text.textContent).join());
    const before = drawn();
    const until = (done, start) => new Promise((resolve) => {
        const stop = () => resolve(performance.now() - start);
        const check = () => (done() ? setTimeout(stop) : requestAnimationFrame(check));
        requestAnimationFrame(check);
    });
    const answered = () => !document.body.matches(".stale") && drawn().every((text, k) => text && text !== before[k]);
    window.redrawn = new Promise((resolve) => document.addEventListener("pointerdown", async ({ timeStamp }) => {
        resolve([await until(answered, timeStamp), await until(AT_REST, timeStamp)]);
    }, { once: true, capture: true }));
}""".replace("AT_REST", AT_REST)


def main(moves: Annotated[int, typer.Option(min=1, max=50)] = 20) -> None:
    """Report the time to the first chart and that of a redraw, each over the bare app's."""
    print(machine())
    stops = [stop for stop, size in enumerate(SHOCK_STOPS) if 0 < abs(size) <= 30 and size != -20]
    chosen = _far_apart(np.random.default_rng(0).permutation(stops).tolist())[:moves]
    with ExitStack() as stack:
        driver = stack.enter_context(sync_playwright())
        browser = stack.enter_context(driver.chromium.launch(executable_path=shutil.which("chromium")))
        pages, first = {}, {}
        for name, (arguments, link) in CASES.items():
            pages[name] = page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.wait_for_timeout(2000)  # The browser's own start is not the server's.
            start = time.perf_counter()
            page.goto(stack.enter_context(local_server(arguments))[0] + link, wait_until="commit")
            page.wait_for_function(FIRST_CHART, timeout=120_000)
            first[name] = time.perf_counter() - start
            page.wait_for_function(AT_REST)
        waits = np.array([[move(page, stop) for page in pages.values()] for stop in chosen])
    medians = dict(zip(CASES, np.median(waits, axis=0), strict=True))
    for name, (answer, whole) in medians.items():
        print(
            f"{name}: first chart {first[name]:.1f} s ({first[name] / first[BARE]:.1f} times); median redraw "
            f"{answer:.0f} ms ({answer / medians[BARE][0]:.2f} times); the whole page {whole:.0f} ms"
        )


def _far_apart(stops: list[int]) -> list[int]:
    """In an order in which no click lands on the slider's thumb."""
    kept = [SHOCK_STOPS.index(-20)]
    while following := [stop for stop in stops if stop not in kept and abs(stop - kept[-1]) > 8]:
        kept.append(following[0])
    return kept[1:]


def move(page: Page, stop: int) -> list[float]:
    """Click the slider's track at a stop. Gives the milliseconds to the answer, and to the whole page."""
    page.wait_for_timeout(700)
    if not (track := page.locator(".shock :is(.stops, .dash-slider-track)").bounding_box()):
        raise SystemExit("The page shows no slider.")
    page.mouse.move(track["x"] + track["width"] * stop / (len(SHOCK_STOPS) - 1), track["y"] + track["height"] / 2)
    page.evaluate(STOPWATCH)
    page.wait_for_timeout(50)
    page.mouse.down()
    page.mouse.up()
    return page.evaluate("window.redrawn")


if __name__ == "__main__":
    typer.run(main)
