"""Someone at the dashboard. Each action waits until the page has answered it."""

import re
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest

import ccge
from ccge.levers import LEVERS
from layouts.components.levers import stops_of

SHOCK_STOPS = stops_of(LEVERS["shocks"])

# A grid is found by its search box, because its own element appears only once its script has loaded.
# Its cells then stay hidden until the columns are sized, which a grid that is out of sight puts off.
SETTLED = """() => document.querySelector("body:not(.stale) [data-route]")
    && (ccge.redraw.everything(), !document.querySelector("[data-waiting=true]"))
    && !document.querySelector("[data-dash-is-loading=true], .dash-graph--pending, .job progress, [data-onward]")
    && [...document.querySelectorAll(".plot")].every((plot) => plot.querySelector(".main-svg"))
    && [...document.querySelectorAll(".card:has([id*=grid-search])")]
        .filter((card) => card.getBoundingClientRect().top + 250 < innerHeight)
        .every((card) => card.querySelector(".ag-cell")?.checkVisibility({ visibilityProperty: true }))"""
POLL = 40  # Milliseconds. Asking at every frame would keep the browser drawing them.
GARBAGE = re.compile(r"\b(nan|NaN|None|null|undefined|inf|Infinity|Traceback)\b(?! means| hypothesis)|<NA>")


def gain_of(model, **scenario):
    return pytest.approx(ccge.load(model).simulate(ccge.Scenario(**scenario)).welfare_gain, rel=1e-9)


class Visitor:
    def __init__(self, page, url):
        self.page, self.url, self.faults = page, url, []
        page.set_default_timeout(90_000)
        page.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("request", self._stays_home)

    def _stays_home(self, request):
        if not request.url.startswith((self.url, "data:", "blob:", "file:")):
            self.faults.append(f"a request left for {request.url}")

    def settle(self):
        self.page.wait_for_function(SETTLED, polling=POLL)
        return self

    def open(self, link):
        self.page.goto(link if "://" in link else self.url + link)
        return self.settle()

    def follow(self, link):
        """Go to a link without loading the app again."""
        self.page.evaluate("link => ccge.open('.' + link)", link)
        return self.settle()

    @contextmanager
    def changing(self):
        """Wait for what is done inside to reach the address, and then the page."""
        before = self.page.evaluate("document.querySelector('[data-route]').dataset.route")
        yield
        moved = "was => document.querySelector('[data-route]').dataset.route !== was"
        self.page.wait_for_function(moved, arg=before, polling=POLL)
        self.settle()

    def click(self, name, role="link"):
        with self.changing():
            self.page.get_by_role(role, name=name, exact=True).first.click()
        return self

    def visit(self, page):
        """Go to a page of the bar, or of its menu."""
        if not self.page.locator("#pages").get_by_role("link", name=page, exact=True).count():
            self.page.locator("#menu summary").click()
        return self.click(page)

    def pull(self, target, lever):
        """Choose a row's lever."""
        with self.changing():
            self.page.get_by_label(f"Lever for {target}").first.select_option(label=lever)
        return self

    def field(self, label):
        return self.page.locator(f'[data-label^="{label}"]').first

    def tick(self, label, option):
        with self.changing():
            self.field(label).locator("label").filter(has_text=re.compile(f"^{re.escape(option)}")).click()
        return self

    def type(self, label, value):
        with self.changing():
            box = self.field(label).locator("input:visible:not([role=combobox])").first
            box.fill(str(value))
            box.press("Enter")
        return self

    def choose(self, label, option, search=None):
        with self.changing():
            self.field(label).locator(".dash-dropdown").click()
            if search:
                self.page.locator(".dash-dropdown-search").fill(search)
            self.page.locator(".dash-dropdown-content label").filter(has_text=option).first.click()
        return self

    def search(self, label, words):
        """Type into a search box, and take the best match."""
        with self.changing():
            box = self.field(label).get_by_role("combobox").first
            box.fill(words)
            box.press("Enter")
        return self

    def example(self, title):
        self.page.get_by_text("Start from an example").click()
        return self.click(title, "button")

    def drag(self, sector, percent, let_go=True):
        """Drag a shock's slider. It doesn't wait."""
        row = self.field(f"Productivity change in {sector}")
        track, now = row.locator(".stops").bounding_box(), int(row.get_by_role("slider").input_value())
        y, width = track["y"] + track["height"] / 2, track["width"] / (len(SHOCK_STOPS) - 1)
        self.page.mouse.move(track["x"] + width * now, y)
        self.page.mouse.down()
        self.page.mouse.move(track["x"] + width * SHOCK_STOPS.index(percent), y, steps=3)
        if let_go:
            self.page.mouse.up()

    def click_chart(self, chart, x, y):
        """Click the point with these data coordinates."""
        plot = self.page.locator(f"#{chart} .js-plotly-plot")
        plot.scroll_into_view_if_needed()
        place = """(plot, [x, y]) => { const { xaxis, yaxis } = plot._fullLayout;
            return { x: xaxis._offset + xaxis.l2p(x), y: yaxis._offset + yaxis.l2p(y) }; }"""
        with self.changing():
            plot.click(position=plot.evaluate(place, [x, y]))
        return self

    def download(self, locator):
        with self.page.expect_download() as started:
            locator.click()
        return Path(started.value.path()).read_bytes()

    def text(self, selector="#content"):
        return self.page.locator(selector).filter(visible=True).first.inner_text()

    def trace(self, chart, position=0):
        return self.page.locator(f"#{chart} .js-plotly-plot").evaluate("(plot, k) => plot.data[k]", position)

    def shows_a_result(self):
        text = self.text()
        assert not self.page.locator("#error, .notice.error:visible").count(), text[:500]
        assert not GARBAGE.search(text), (self.page.url, GARBAGE.search(text))
        return self

    @property
    def gain(self):
        return float(self.page.locator("#welfare-gain").get_attribute("data-value"))

    @property
    def params(self):
        return parse_qs(urlsplit(self.page.url).query)
