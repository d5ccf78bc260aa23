"""The scenario page, as a newcomer uses it.

Tests of the controls alone open a tab without charts, which is quicker.
"""

import re

from playwright.sync_api import expect

from tests.browser.visitor import gain_of

OIL = "Oil and gas extraction"


def test_the_first_journey(user):
    user.open("/").shows_a_result()
    assert user.gain == gain_of("us-detail", tariffs={"331110": 25}, horizon="long")
    expect(user.page.locator("#whole-economy .plot")).to_be_in_viewport(ratio=0.9)
    expect(user.page.get_by_text("do to an economy")).to_be_in_viewport()
    user.page.locator(".term").first.click()
    expect(user.page.get_by_role("tooltip")).to_contain_text("How much the economy produces")

    user.search("Replace Iron and steel", "oil shortage").tick("Time frame", "The paper's model")
    with user.changing():
        user.drag(OIL, -20)
    user.tick("Technology", "Leontief")

    expected = gain_of("us-detail", shocks={"211000": -20}, technology="leontief")
    assert user.gain == expected
    assert user.text("#welfare-gain") == f"−${-expected.expected / 1000:.1f} bn"
    assert "falls by 20% in oil and gas" in user.text("h1")
    assert "Refineries" in user.text("#price-changes")
    assert user.params["shock"] == ["211000:-20"]

    user.click("All sectors").click_chart("cost-shares", 4, 1)
    assert (user.params["sellers"], user.params["buyers"]) == (["Mining"], ["Manufacturing"])
    assert "by sector" in user.text("#cost-shares h2")
    user.page.get_by_placeholder("Search by name").fill("diesel")
    expect(user.page.locator(".ag-row a").first).to_have_text("Petroleum refineries")

    user.page.reload()
    assert user.settle().gain == expected
    expect(user.field(f"Productivity change in {OIL}").get_by_role("textbox")).to_have_value("-20")


def test_every_control_reaches_the_engine(user):
    user.open("/?model=japan&shock=B:-10&tab=export").search("Add a product", "all of ter")
    user.type("Productivity change in All of Tertiary", 1.25)
    user.page.get_by_text("More assumptions").click()
    user.click("Uniform CES", "button").type("Elasticity of substitution", 2)
    user.type("Household elasticity", 0.5).type("Time preference", 2.5).type("Depreciation", 12)
    settings = {"technology": "uniform", "sigma": 2, "household_elasticity": 0.5}
    settings |= {"shocks": {"B": -10}, "groups": {"Tertiary": 1.25}, "time_preference": 0.025, "depreciation": 0.12}
    assert user.gain == gain_of("japan", **settings, investment="euler")
    assert user.tick("Investment", "Fixed").gain == gain_of("japan", **settings, investment="fixed")

    user.choose("Data", "2011, in 393 sectors")
    assert user.params["model"] == ["japan-2011-basic"]
    restoring = user.field("Technology").locator("label").filter(has_text="Paper's CES")
    expect(restoring.locator("input")).to_be_disabled()
    expect(user.field("Technology")).to_contain_text("this economy has one")
    assert user.example("Power shortage").gain == gain_of(
        "japan-2011-basic", **settings | {"shocks": {"461100": -15}, "groups": {}, "horizon": "short"}
    )


def test_rapid_moves_end_on_the_last_one_and_history_retraces_them(user):
    user.open("/?shock=211000:5&technology=restoring&tab=export")
    for percent in (-30, 20, -10, 25, -20):
        user.drag(OIL, percent)
    expect(user.page.locator("h1")).to_contain_text("falls by 20%", timeout=60_000)
    assert user.settle().gain == gain_of("us-detail", shocks={"211000": -20}, technology="restoring")
    assert "fragile" in user.text("#answer")

    with user.changing():
        user.page.go_back()
    assert user.gain == gain_of("us-detail", shocks={"211000": 25}, technology="restoring")
    expect(user.field(f"Productivity change in {OIL}").get_by_role("textbox")).to_have_value("25")
    with user.changing():
        user.page.go_forward()
    assert user.params["shock"] == ["211000:-20"]


def test_bad_input_gets_a_message_and_leaves_the_page_usable(user):
    user.open("/?shock=nosuch:5&shock=211000:-10&technology=leontief&tab=export")
    assert "no sector with the code 'nosuch'" in user.text("#error")
    assert user.click("Continue without that").gain == gain_of(
        "us-detail", shocks={"211000": -10}, technology="leontief"
    )

    user.type(f"Productivity change in {OIL}", -100)
    assert "can't fall by 100%" in user.text("#error")
    user.type(f"Productivity change in {OIL}", -99)
    assert "no equilibrium" in user.text("#error")
    user.type(f"Productivity change in {OIL}", 5)
    assert user.gain == gain_of("us-detail", shocks={"211000": 5}, technology="leontief")


def test_a_lost_request_is_announced_and_the_next_change_recovers(user):
    user.open("/?model=japan&shock=B:-10")
    user.page.route(re.compile("_dash-update-component|_redraw"), lambda route: route.abort())
    user.field("Technology").get_by_role("radio", name="Leontief").click()
    expect(user.page.locator("#lost")).to_be_visible(timeout=60_000)
    user.page.unroute_all()
    assert user.tick("Technology", "Cobb-Douglas").gain == gain_of(
        "japan", shocks={"B": -10}, technology="cobb-douglas"
    )
    expect(user.page.locator("#lost")).to_be_hidden()
    user.faults.clear()  # The browser logs the requests that were dropped.


def test_the_figures_follow_a_dragged_slider_and_the_same_charts_catch_up(user):
    user.open("/?model=us-summary&shock=211:-20").page.evaluate(
        "window.plot = document.querySelector('#whole-economy .js-plotly-plot')"
    )
    steps = user.page.evaluate("history.length")
    user.drag(OIL, 25, let_go=False)
    expect(user.page.locator("h1")).to_contain_text("rises by 25%", timeout=60_000)
    assert user.gain > 0
    assert user.params["shock"] == ["211:-20"] and user.page.locator("#part-more[data-waiting=true]").count()
    user.page.mouse.up()
    expected = gain_of("us-summary", shocks={"211": 25})
    assert user.settle().gain == expected and user.trace("price-changes")["x"][0] < -20
    assert user.params["shock"] == ["211:25"] and user.page.evaluate("history.length") == steps + 1
    assert user.page.evaluate("plot.isConnected")


def test_a_levers_box_and_slider_show_the_address_and_wait_for_a_whole_number(user):
    row = user.open("/?model=us-summary&shock=211:-20&tab=export").field(f"Productivity change in {OIL}")
    box, slider = row.get_by_role("textbox"), row.get_by_role("slider")
    box.fill("")
    box.press("-")
    user.page.wait_for_timeout(800)
    assert user.params["shock"] == ["211:-20"]
    with user.changing():
        box.press_sequentially("12.3")
    expect(user.page.locator("h1")).to_contain_text("falls by 12.3%", timeout=60_000)
    assert (box.input_value(), slider.get_attribute("aria-valuetext")) == ("-12.3", "−12%")

    with user.changing():
        slider.press("End")
    assert (box.input_value(), user.params["shock"]) == ("50", ["211:50"])
    user.follow("/?model=us-summary&shock=211:-20&tab=export")  # The side panel is now as the server first drew it.
    assert (box.input_value(), slider.get_attribute("aria-valuetext")) == ("-20", "−20%")

    user.type(f"Productivity change in {OIL}", 12)
    box.fill("")
    with user.changing():
        user.page.go_back()
    assert box.input_value() == "-20"
    box.fill("")
    with user.changing():
        slider.click(position={"x": 1, "y": 12})
    assert (box.input_value(), user.params["shock"]) == ("-50", ["211:-50"])

    row.locator("select").focus()
    for lever, size, horizon, top in (("world_price", -50, "short", 200), ("tariff", 25, "long", 150)):
        with user.changing():
            user.page.keyboard.press("ArrowDown")
        assert (user.params[lever], user.params["horizon"]) == ([f"211:{size}"], [horizon])
        expect(user.page.locator(f"[data-row='{lever}:211'] select").first).to_be_focused()
        assert str(top) in user.text(".marks")


def test_a_typed_number_is_read_as_meant_or_refused(user):
    lever = f"Productivity change in {OIL}"
    user.open("/?model=us-summary&shock=211:5&technology=uniform&tab=export")
    assert user.type(lever, "−15 %").params["shock"] == ["211:-15"]
    assert "but is '2,5'" in user.type(lever, "2,5").text("#error")
    user.type(lever, "+2.5").page.get_by_text("More assumptions").click()
    sigma = user.field("Elasticity of substitution").get_by_role("spinbutton")
    with user.changing():
        sigma.select_text()
        sigma.press_sequentially("1,5")
        sigma.press("Enter")
    user.type("Household elasticity", "−0.5")
    assert user.gain == gain_of(
        "us-summary", shocks={"211": 2.5}, technology="uniform", sigma=1.5, household_elasticity=-0.5
    )
    assert "but is '1,5'" in user.type("Time preference", "1,5").text("#error")


def test_a_finger_that_scrolls_over_a_slider_leaves_its_lever_alone(new_visitor):
    user = new_visitor(viewport={"width": 390, "height": 768}, has_touch=True).open("/?model=japan&shock=B:20")
    slider, steps = user.page.get_by_role("slider"), user.page.evaluate("history.length")
    slider.scroll_into_view_if_needed()
    box, touch = slider.bounding_box(), user.page.context.new_cdp_session(user.page)

    def swipe(right, up):
        for kind, part in (("touchStart", 0), *(("touchMove", k / 5) for k in range(1, 6))):
            point = {"x": box["x"] + 60 + right * part, "y": box["y"] + 12 - up * part}
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        return user.settle()

    assert swipe(50, 0).gain < 0
    dragged = user.gain, user.params, slider.input_value()
    assert (swipe(0, 100).gain, user.params, slider.input_value()) == dragged
    assert user.page.evaluate("history.length") == steps + 1
