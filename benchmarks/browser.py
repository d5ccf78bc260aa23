"""What a user waits for in Chromium: the first chart after the server starts, and the redraw after a slider is let go.

    python -m benchmarks.browser [--moves 30]

It starts a server of its own on loopback with an empty cache, and never repeats a shock.
"""

import shutil
import time
from typing import Annotated

import numpy as np
import typer
from playwright.sync_api import Page, Request, sync_playwright

from benchmarks.seminar import local_server, megabytes
from benchmarks.timing import machine
from layouts.controls import SHOCK_STOPS

LINK = "/?model=us-detail&shock=211000:-20"
FIRST_CHART = "() => document.querySelector('#gain-by-technology .barlayer .point')"

# Resolves with the milliseconds from the release to the frame after both charts of the first screen are redrawn.
STOPWATCH = """() => {
    const drawn = () => ["gain-by-technology", "price-changes"].map((id) =>
        [...document.querySelectorAll(`#${id} .main-svg text`)].map((text) => text.textContent).join());
    const before = drawn();
    window.redrawn = new Promise((resolve) => document.addEventListener("pointerup", ({ timeStamp }) => {
        const check = () => {
            const done = !document.body.matches(".stale") && drawn().every((text, k) => text && text !== before[k]);
            if (done) setTimeout(() => resolve(performance.now() - timeStamp));
            else requestAnimationFrame(check);
        };
        requestAnimationFrame(check);
    }, { once: true, capture: true }));
}"""


def main(moves: Annotated[int, typer.Option(min=1, max=50)] = 30) -> None:
    """Report the time to the first chart, the time and bytes of a redraw, and the server's memory."""
    print(machine())
    stops = [stop for stop, size in enumerate(SHOCK_STOPS) if 0 < abs(size) <= 30 and size != -20]
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=shutil.which("chromium")) as browser,
    ):
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        start = time.perf_counter()
        with local_server("waitress") as (url, server):
            listening = time.perf_counter() - start
            page.goto(url + LINK, wait_until="commit")
            page.wait_for_function(FIRST_CHART)
            print(f"first chart: {time.perf_counter() - start:.1f} s, of which {listening:.1f} s to start the server")
            chosen = np.random.default_rng(0).permutation(stops)[:moves]
            waits, sizes = zip(*(move(page, stop) for stop in chosen), strict=True)
            print(f"redraw, {moves} moves: median {np.median(waits):.0f} ms, worst {max(waits):.0f} ms")
            print(f"sent for a redraw: at most {max(sizes) / 1000:.1f} kB")
            print(f"server memory: {megabytes(server):.0f} MB")


def move(page: Page, stop: int) -> tuple[float, int]:
    """Drag the slider to a stop. Gives the milliseconds that the redraw took, and the bytes that the server sent."""
    page.wait_for_timeout(700)
    track, thumb = (page.locator(f".shock .dash-slider-{part}").bounding_box() for part in ("track", "thumb"))
    if not track or not thumb:
        raise SystemExit("The page shows no slider.")
    y = thumb["y"] + thumb["height"] / 2
    page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
    page.mouse.down()
    page.mouse.move(track["x"] + track["width"] * stop / (len(SHOCK_STOPS) - 1), y, steps=3)
    page.wait_for_timeout(100)
    requests: list[Request] = []

    def note(request: Request) -> None:
        requests.append(request)

    page.on("request", note)
    page.evaluate(STOPWATCH)
    page.mouse.up()
    wait = page.evaluate("window.redrawn")
    page.remove_listener("request", note)
    return wait, sum(each.sizes()["responseBodySize"] + each.sizes()["responseHeadersSize"] for each in requests)


if __name__ == "__main__":
    typer.run(main)
