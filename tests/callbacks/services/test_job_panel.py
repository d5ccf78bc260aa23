"""The job panel and the content security policy, in Chromium."""

import dash_ag_grid
import psutil
import pytest
from dash import Input, Output, dcc, html
from playwright.sync_api import expect

from callbacks.services import Services
from callbacks.services.web import empty_app
from tests.callbacks.services.helpers import has_ended, serving, wait_for
from tests.callbacks.services.toy import Work

PATIENCE = 60_000


@pytest.fixture
def page(chromium):
    """A page that fails the test if it logs an error."""
    with chromium.new_page() as page:
        page.set_default_timeout(PATIENCE)
        page.errors = []
        page.on("console", lambda message: message.type == "error" and page.errors.append(message.text))
        page.on("pageerror", lambda error: page.errors.append(str(error)))
        yield page
    assert page.errors == []


def show(page, request):
    page.evaluate("data => dash_clientside.set_props('route', {data})", request)


def shows(page, selector, text):
    expect(page.locator(selector)).to_contain_text(text, timeout=PATIENCE)


def wait_until_running(page, work, runs=1):
    wait_for(lambda: len(work.runs) == runs)
    page.wait_for_selector("progress[aria-label=Working][value='0.250']")


def test_a_job_can_be_cancelled_killed_and_run_again(serve_toy, page, tmp_path):
    work = Work(tmp_path, "oil")
    page.goto(serve_toy(url_prefix="/ccge") + "/ccge/")
    shows(page, "#idle", "No job")
    show(page, work.request())
    wait_until_running(page, work)
    page.get_by_role("button", name="Cancel").click()
    shows(page, ".card.job .notice.error", "cancelled")
    page.get_by_role("button", name="Run again").click()
    wait_until_running(page, work, runs=2)
    psutil.Process(work.runs[1]).kill()
    shows(page, ".notice.error", "stopped before it finished")
    work.finish()
    page.get_by_role("button", name="Run again").click()
    shows(page, "#result", "oil done")
    expect(page.locator(".job")).to_have_count(0)


def test_replacing_or_leaving_a_panel_never_shows_the_old_result(serve_toy, page, tmp_path):
    replaced, left, last = (Work(tmp_path, name) for name in ("replaced", "left", "last"))
    page.goto(serve_toy(max_jobs=1))
    shows(page, "#idle", "No job")
    page.evaluate("""() => {
        window.seen = new Set();
        const note = () => document.querySelectorAll('#result, .notice').forEach(node => seen.add(node.textContent));
        new MutationObserver(note).observe(document.body, {subtree: true, childList: true, characterData: true});
    }""")
    show(page, replaced.request())
    wait_until_running(page, replaced)
    show(page, left.request())
    wait_until_running(page, left)
    assert has_ended(replaced.runs[0])

    show(page, None)
    shows(page, "#idle", "No job")
    left.finish()
    wait_for(lambda: has_ended(left.runs[0]))
    show(page, last.finish().request())
    shows(page, "#result", "last done")
    show(page, last.request(view=" again"))
    shows(page, "#result", "last done again")
    assert page.evaluate("[...seen]") == ["last done", "last done again"]


def test_a_page_that_is_left_stops_polling_and_finds_its_job_again(serve_toy, page, tmp_path):
    work, polls = Work(tmp_path, "oil"), []
    page.goto(serve_toy())
    shows(page, "#idle", "No job")
    show(page, work.request())
    wait_until_running(page, work)
    show(page, None)
    shows(page, "#idle", "No job")
    page.on("request", lambda request: polls.append(request.url))
    page.wait_for_timeout(1500)
    assert polls == []

    show(page, work.request())
    wait_until_running(page, work)
    work.finish()
    shows(page, "#result", "oil done")
    assert polls and len(work.runs) == 1


def test_a_page_outlasts_one_lost_poll_and_says_when_the_server_is_lost(serve_toy, page, tmp_path):
    work = Work(tmp_path, "oil")
    page.goto(serve_toy())
    shows(page, "#idle", "No job")
    page.route("**/_job/poll", lambda route: route.abort(), times=1)
    with page.expect_event("requestfailed"):
        show(page, work.request())
    page.wait_for_selector("progress[value]")
    page.route("**/_job/poll", lambda route: route.abort())
    shows(page, ".notice.error", "stopped answering")
    page.unroute_all()
    page.errors.clear()
    work.finish()
    page.get_by_role("button", name="Run again").click()
    shows(page, "#result", "oil done")


def test_charts_grids_and_equations_work_under_the_content_policy(make_settings, stack, page):
    app = empty_app(Services(make_settings()))
    column = {"field": "gain", "filter": True, "valueFormatter": {"function": "d3.format('.1%')(params.value)"}}
    app.layout = html.Div(
        [
            dcc.Graph(figure={"data": [{"type": "heatmap", "z": [[1, 2], [3, 4]]}, {"type": "bar", "y": [1, 2]}]}),
            dash_ag_grid.AgGrid(rowData=[{"gain": 0.125}], columnDefs=[column]),
            dcc.Markdown(r"$$\sigma = \frac{1}{1 - \gamma} \sum_i \mathcal{A}_i$$", mathjax=True),
            html.Div(id="inline"),
        ]
    )
    app.clientside_callback("() => 'ran'", Output("inline", "children"), Input("inline", "id"))
    page.goto(stack.enter_context(serving(app)))
    shows(page, ".ag-cell", "12.5%")
    shows(page, "#inline", "ran")
    page.wait_for_selector("mjx-container svg")
    page.wait_for_selector(".hm image")
    png = page.evaluate("Plotly.toImage(document.querySelector('.js-plotly-plot'), {format: 'png'})")
    assert png.startswith("data:image/png")
