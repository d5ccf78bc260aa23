"""Every view is accessible in both themes, and fits a phone, a laptop and a projector."""

import pytest
from axe_playwright_python.sync_playwright import Axe

PINS = "pin=name%3DOil%26shock%3D211:-20&pin=name%3DChips%26shock%3D334:10"
SCENARIO = f"shock=211:-20&shock=22:5&technology=restoring&{PINS}"
VIEWS = {
    "scenario": [
        *(f"/?tab={tab}&{SCENARIO}" for tab in ("overview", "costs", "sectors", "why", "whatif", "compare", "export")),
        "/?shock=nosuch:5",
        f"/?present=1&{SCENARIO}",
    ],
    "the paper": [
        "/effectiveness?tab=ranking",
        "/effectiveness?tab=technologies",
        "/history?tab=path",
        "/history?tab=restoration",
        "/structure?",
        "/sector?tab=trade",
        "/sector?tab=matrices",
        "/household?",
    ],
    "the rest": ["/evidence?", "/risk?draws=10", "/method?", "/method?tab=data", "/upload?"],
}
OVERFLOW = """() => [document.documentElement, ...document.querySelectorAll("#controls, .card, .figures > div")]
    .filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.id || box.className || box.tagName)"""


def check_access(user):
    """Faults of the page as it stands."""
    found = []
    for _ in ("one theme", "the other"):
        result = Axe().run(user.page, options={"resultTypes": ["violations"]})
        found += [
            (user.page.url, each["id"], each["nodes"][0]["html"][:200])
            for each in result.response["violations"]
            if each["impact"] in ("serious", "critical")
        ]
        user.page.get_by_role("button", name="Dark theme").click()
    for width in (390, 1920, 1366):
        user.page.set_viewport_size({"width": width, "height": 768})
        found += [(user.page.url, width, box) for box in user.page.evaluate(OVERFLOW)]
    return found


@pytest.mark.parametrize("views", VIEWS)
def test_views_pass_axe_and_do_not_overflow(user, views):
    user.open("/method")
    faults = [fault for link in VIEWS[views] for fault in check_access(user.follow(f"{link}&model=us-summary"))]
    assert faults == []


def test_the_theme_follows_the_system_and_then_the_user(new_visitor):
    user = new_visitor(color_scheme="dark").open("/method")
    background = "getComputedStyle(document.body).backgroundColor"
    dark = user.page.evaluate(background)
    user.page.get_by_role("button", name="Dark theme").click()
    light = user.page.evaluate(background)
    assert (dark, light) == ("rgb(18, 22, 29)", "rgb(245, 246, 248)")
    assert user.open("/method").page.evaluate(background) == light
