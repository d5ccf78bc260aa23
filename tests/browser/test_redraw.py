"""What the browser asks the server for, and when."""

import re

from playwright.sync_api import expect

LINK = "/?model=us-summary&shock=211:-20"


def test_a_part_is_asked_for_once_it_is_in_sight_and_again_if_the_server_is_busy(user):
    page, asked = user.open(LINK).page, []

    def busy_at_first(route):
        asked.append(route.request.url.partition("part=")[2])
        route.fulfill(json={"busy": True}) if len(asked) == 1 else route.continue_()

    page.route(re.compile(r"_redraw\?.*part="), busy_at_first)
    page.add_style_tag(content="#content { padding-top: 200vh; }")
    page.get_by_role("slider").first.press("ArrowRight")
    page.wait_for_selector("body:not(.stale) [data-waiting=true]", state="attached")
    page.wait_for_timeout(600)
    assert asked == []

    name = page.locator("[data-waiting=true]").last.get_attribute("id")
    page.evaluate("name => document.getElementById(name).scrollIntoView()", name)
    expect(page.locator(f"#{name}")).to_have_attribute("data-waiting", "false", timeout=60_000)
    assert asked[0] == asked[1] and name.removeprefix("part-") in asked


def test_an_overdue_answer_is_given_up_for_a_newer_one(user):
    page, held = user.open(LINK).page, []
    page.route(re.compile(r"_redraw$"), lambda route: held.append(route), times=1)
    slider = page.get_by_role("slider").first
    with user.changing(), page.expect_event("requestfailed"):
        slider.press("ArrowRight")
        slider.press("End")
    assert len(held) == 1 and held[0].request.post_data != page.evaluate("ccge.route()")
    expect(page.locator("#lost")).to_be_hidden()
