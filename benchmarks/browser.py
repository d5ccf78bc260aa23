"""What a user waits for in Chromium: the first chart after the server starts, and the redraw after a slider is let go.

    python -m benchmarks.browser [--moves 30]

It starts a server of its own on loopback with an empty cache, and never repeats a shock. It then does the same with a
bare Dash app, which shows how much of the wait belongs to Dash, Plotly and the machine.
"""

import shutil
import time
from typing import Annotated

import numpy as np
import typer
from playwright.sync_api import Browser, Page, Request, sync_playwright

from benchmarks.seminar import SERVERS, local_server, megabytes
from benchmarks.timing import machine
from layouts.components.controls import SHOCK_STOPS

LINK = "/?model=us-detail&shock=211000:-20"
SERVED = {"ccge": SERVERS["waitress"], "bare Dash": ["-m", "benchmarks.bare_dash"]}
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
    chosen = np.random.default_rng(0).permutation(stops)[:moves].tolist()
    with sync_playwright() as driver, driver.chromium.launch(executable_path=shutil.which("chromium")) as browser:
        ours, bare = (visit(browser, name, arguments, chosen) for name, arguments in SERVED.items())
    print(f"ccge over bare Dash: first chart {ours[0] / bare[0]:.1f}, redraw {ours[1] / bare[1]:.1f}")


def visit(browser: Browser, name: str, arguments: list[str], stops: list[int]) -> tuple[float, float]:
    """Gives the seconds to the first chart, and the median milliseconds of a redraw."""
    with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
        page.wait_for_timeout(2000)  # The browser's own start is not the server's.
        start = time.perf_counter()
        with local_server(arguments) as (url, server):
            listening = time.perf_counter() - start
            page.goto(url + LINK, wait_until="commit")
            page.wait_for_function(FIRST_CHART)
            first = time.perf_counter() - start
            waits, sizes = zip(*(move(page, stop) for stop in stops), strict=True)
            print(f"{name}: first chart {first:.1f} s, of which {listening:.1f} s to start the server")
            print(f"  redraw: median {np.median(waits):.0f} ms, worst {max(waits):.0f} ms, {max(sizes) / 1e3:.1f} kB")
            print(f"  server memory: {megabytes(server):.0f} MB")
    return first, float(np.median(waits))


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
