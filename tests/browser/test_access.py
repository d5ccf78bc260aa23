"""Every view is accessible in both themes, and fits a phone, a laptop and a projector."""

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect

from tests.browser.visitor import gain_of

PINS = "pin=name%3DOil%26shock%3D211:-20&pin=name%3DChips%26shock%3D334:10"
SCENARIO = f"shock=211:-20&shock=22:5&technology=restoring&{PINS}"
VIEWS = {
    "scenario": [
        *(f"/?tab={tab}&{SCENARIO}" for tab in ("sectors", "why", "whatif", "compare")),
        "/?tariff=China/goods:60&horizon=long&sector=334",
        "/?shock=nosuch:5",
        "/?tab=whopays&partner_tariff=China:60&foreign_tariff=all:5",
        f"/?present=1&tab=export&{SCENARIO}",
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
    "world": ["/world?tariff=USA/CHN/goods:60&shock=SAU/B06:-30&tax=USA/C26:-5"],
    "the rest": ["/countries?", "/evidence?", "/risk?draws=10", "/method?", "/method?tab=data", "/upload?"],
}
VIOLATIONS = "async (rules) => (await axe.run({ resultTypes: ['violations'], ...rules })).violations"
OVERFLOW = """() => [document.documentElement,
    ...document.querySelectorAll("#controls, .card, .figures > div, .figure-table")]
    .filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.id || box.className || box.tagName)"""


def check_access(user):
    """Faults of the page as it stands."""
    found = []
    for grid in user.page.locator(".card:has([id*=grid-search])").all():  # One that is out of sight is not laid out.
        grid.scroll_into_view_if_needed()
        user.settle().page.evaluate("scrollTo(0, 0)")
    if not user.page.evaluate("'axe' in window"):
        user.page.evaluate(AXE_SCRIPT)
    for rules in ({}, {"runOnly": ["color-contrast", "link-in-text-block"]}):  # The other theme changes only colours.
        found += [
            (user.page.url, each["id"], each["nodes"][0]["html"][:200], each["nodes"][0]["failureSummary"])
            for each in user.page.evaluate(VIOLATIONS, rules)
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
    model = "world" if views == "world" else "us-summary"
    faults = [fault for link in VIEWS[views] for fault in check_access(user.follow(f"{link}&model={model}"))]
    assert not faults, "\n".join(map(str, faults))


def test_the_controls_work_by_keyboard(user):
    keys = user.open("/?model=japan&shock=B:-10&technology=cobb-douglas").page.keyboard
    user.page.get_by_role("button", name="Dark theme").focus()
    keys.press("Tab")
    expect(user.field("Economy").locator("button")).to_be_focused()

    user.field("Productivity change in").get_by_role("slider").focus()
    with user.changing():
        keys.press("ArrowRight")
    keys.press("Tab")
    with user.changing():
        keys.type("electricity")
        expect(user.page.locator(".search [aria-selected=true]")).to_contain_text("(D)")
        user.page.evaluate(AXE_SCRIPT)
        assert not user.page.evaluate(VIOLATIONS, {"runOnly": ["cat.aria"]})
        keys.press("ArrowDown")
        keys.press("ArrowUp")
        keys.press("Enter")
    user.field("Technology").get_by_role("radio", checked=True).focus()
    with user.changing():
        keys.press("ArrowDown")
    assert user.gain == gain_of("japan", shocks={"B": -9, "D": 10}, technology="leontief")


def test_the_theme_follows_the_system_and_then_the_user(new_visitor):
    user = new_visitor(color_scheme="dark").open("/method")
    background = "getComputedStyle(document.body).backgroundColor"
    dark = user.page.evaluate(background)
    user.page.get_by_role("button", name="Dark theme").click()
    light = user.page.evaluate(background)
    assert (dark, light) == ("rgb(18, 22, 29)", "rgb(245, 246, 248)")
    assert user.open("/method").page.evaluate(background) == light
