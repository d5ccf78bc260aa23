"""What a user waits for in Chromium after a slider moves.

    python -m benchmarks.browser [--moves 12]

It starts servers of its own on loopback with empty caches, and never repeats a size. Two bare Dash apps take turns with
the dashboard, and show how much of the wait belongs to Dash, Plotly and the machine.
"""

import shutil
from contextlib import ExitStack
from typing import Annotated

import numpy as np
import typer
from playwright.sync_api import Page, sync_playwright

from benchmarks.servers import SERVERS, local_server
from benchmarks.timing import machine

BARE, BARE_TREEMAP = "bare Dash, two bar charts", "bare Dash, a treemap"
PEERS = {BARE: ["-m", "benchmarks.bare_dash"], BARE_TREEMAP: ["-m", "benchmarks.bare_dash", "treemap"]}
LINKS = {
    "the paper's model, productivity": "/?model=us-detail&shock=211000:-45",
    "the short run, a world price": "/?model=us-detail&world_price=211000:-45&horizon=short",
    "the long run, a tariff on goods": "/?model=us-detail&tariff=goods:1&horizon=long",
}
FIRST_CHART = ".js-plotly-plot :is(.barlayer .point, .treemaplayer .slice)"

# Resolves with the milliseconds from the click to three frames: the one that shows the sentence and key figures, the
# one that shows the charts of the first screen too, and the one after which nothing in sight is left to come.
STOPWATCH = """() => {
    const inSight = (selector) =>
        [...document.querySelectorAll(selector)].filter((each) => each.getBoundingClientRect().top < innerHeight - 50);
    const undrawn = new Set(inSight(".js-plotly-plot").filter((plot) => plot.checkVisibility()));
    undrawn.forEach((plot) => plot.once("plotly_afterplot", () => undrawn.delete(plot)));
    const route = () => document.querySelector("[data-route]")?.dataset.route;
    const before = route();
    const answered = () => (before ? route() !== before && !document.body.matches(".stale") : !undrawn.size);
    const drawn = () => answered() && !undrawn.size;
    const atRest = () => drawn() && !inSight("[data-waiting=true], .dash-graph--pending").length;
    const until = (done, start) => new Promise((resolve) => {
        const stop = () => resolve(performance.now() - start);
        const check = () => (done() ? setTimeout(stop) : requestAnimationFrame(check));
        requestAnimationFrame(check);
    });
    window.redrawn = new Promise((resolve, reject) => {
        const time = ({ timeStamp }) => Promise.all([answered, drawn, atRest].map((done) => until(done, timeStamp)));
        document.addEventListener("pointerdown", (click) => time(click).then(resolve), { once: true, capture: true });
        setTimeout(() => reject(new Error(`${location} was not redrawn.`)), 20000);
    });
}"""


def main(moves: Annotated[int, typer.Option(min=1, max=16)] = 12) -> None:
    """Report the median waits, each over that of its peer."""
    print(machine())
    with ExitStack() as stack:
        driver = stack.enter_context(sync_playwright())
        browser = stack.enter_context(driver.chromium.launch(executable_path=shutil.which("chromium")))
        dashboard = stack.enter_context(local_server(SERVERS["waitress"])).url
        urls = {name: stack.enter_context(local_server(arguments)).url for name, arguments in PEERS.items()}
        urls |= {name: dashboard + link for name, link in LINKS.items()}
        pages = [browser.new_page(viewport={"width": 1366, "height": 768}) for _ in urls]
        for page, url in zip(pages, urls.values(), strict=True):
            page.goto(url)
            page.wait_for_selector(FIRST_CHART, state="attached", timeout=120_000)
        waits = np.array([[move(page, place) for page in pages] for place in _places(moves)])
    medians = dict(zip(urls, np.median(waits, axis=0), strict=True))
    for name in PEERS:
        print(f"{name}: {medians[name][1]:.0f} ms")
    bare, bare_treemap = medians[BARE][1], medians[BARE_TREEMAP][1]
    for name in LINKS:
        answer, picture, rest = medians[name]
        print(
            f"{name}: the answer {answer:.0f} ms ({answer / bare:.2f} times two bar charts); with its picture "
            f"{picture:.0f} ms ({picture / bare:.2f} times two bar charts, {picture / bare_treemap:.2f} times a "
            f"treemap); all that is in sight {rest:.0f} ms"
        )


def _places(moves: int) -> list[float]:
    """Shares of a slider's track. They are on its two halves in turn, so that no click lands on the thumb."""
    return [(0.15 if turn % 2 else 0.6) + 0.04 * (turn // 2) for turn in range(moves)]


def move(page: Page, place: float) -> list[float]:
    """Click the slider's track, and give the three waits in milliseconds."""
    page.wait_for_timeout(400)
    if not (track := page.locator(".shock :is(.stops input, .dash-slider-track)").first.bounding_box()):
        raise SystemExit("The page shows no slider.")
    page.mouse.move(track["x"] + track["width"] * place, track["y"] + track["height"] / 2)
    page.evaluate(STOPWATCH)
    page.wait_for_timeout(50)
    page.mouse.down()
    page.mouse.up()
    return page.evaluate("window.redrawn")


if __name__ == "__main__":
    typer.run(main)
