import os
import re
import shutil
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect, sync_playwright

from slotwise import Event, Problem, Room, Time, Timetable, Week

PHONE = {"width": 360, "height": 740}


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        names = ("chromium", "chromium-browser", "google-chrome")
        found = filter(None, map(shutil.which, (*names, playwright.chromium.executable_path)))
        if (program := next(found, None)) is None:
            give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
            give_up("Chromium is not installed")
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser, tmp_path):
    """Open a timetable's page offline. Any error, or request for another file, fails the test."""
    faults, path = [], tmp_path / "page.html"

    def open_page(timetable, address="", context=(), **options):
        timetable.write(path, **options)
        tab = browser.new_page(offline=True, **dict(context))
        tab.on("pageerror", faults.append)
        tab.on("console", lambda message: message.type == "error" and faults.append(message.text))
        tab.on("request", lambda r: r.url.startswith(path.as_uri()) or faults.append(r.url))
        tab.goto(path.as_uri() + address)
        return tab

    yield open_page
    for context in browser.contexts:
        context.close()
    assert faults == []


def box(tab, selector, index=0):
    return tab.locator(selector).nth(index).bounding_box()


def test_sessions_sit_at_their_times_and_link_to_other_weeks(visit, small):
    tab = visit(small, "#student=Ada+Quill")
    expect(tab.locator("#facts")).to_contain_text("3 sessions4 hours a week")
    expect(tab.locator("#facts")).to_contain_text("Class in the last period: cost 5")
    expect(tab.locator("#missing")).to_have_text("Not placed: Drawing")
    for index, (first, last) in enumerate([(0, 1), (3, 3), (14, 14)]):
        card, top, end = (
            box(tab, ".session", index),
            box(tab, ".cell", first),
            box(tab, ".cell", last),
        )
        assert (card["x"], card["y"]) == pytest.approx((top["x"], top["y"]), abs=4)
        assert card["y"] + card["height"] == pytest.approx(end["y"] + end["height"], abs=4)

    tab.locator("#grid").get_by_role("link", name="Lab", exact=True).click()
    expect(tab.locator("#who")).to_have_text("Lab")
    expect(tab.locator("#grid .closed")).to_have_count(2)
    expect(tab.locator("#missing")).to_be_hidden()
    tab.go_back()
    expect(tab.locator("#who")).to_have_text("Ada Quill")


def test_a_cohorts_week_by_the_bells_and_by_week(visit, faculty):
    tab = visit(faculty)
    courses = tab.locator(".session strong")
    expect(tab.locator("#who")).to_have_text("1A")
    expect(courses).to_have_text(["Maths", "Art", "Music", "Maths"])
    expect(tab.locator(".weeks")).to_have_text(["odd weeks", "even weeks"])
    expect(tab.locator(".session").first).to_contain_text("08:50MathsCalculusHall · Dr Lee")
    expect(tab.locator(".clash")).to_have_count(0)
    assert box(tab, ".session", 1)["y"] == box(tab, ".session", 2)["y"]
    tab.get_by_label("Which week").select_option("2")
    expect(courses).to_have_text(["Maths", "Music", "Maths"])


def test_a_students_clashes_and_a_sections_students(visit, faculty):
    tab = visit(faculty, "#student=Ann")
    expect(tab.locator("#missing")).to_contain_text("Clash: Maths (Mon/Wed 08:00")
    expect(tab.locator("#missing")).to_contain_text("and Physics lab, section A (Wed 08:00")
    expect(tab.locator(".clash strong")).to_have_text(["Physics", "Maths"])
    tab.locator("#grid").get_by_role("link", name="Physics").click()
    tab.get_by_text("lab, section B: 1 student, at most 2").click()
    expect(tab.locator("#rosters a")).to_have_text(["Bo"])


def test_weeks_that_differ_too_much_are_shown_one_by_one(visit):
    times = [Time("Mon", "9:05", 600 + 5 * week, [week]) for week in range(1, 6)]
    events = [Event(f"C{number}", times=[time]) for number, time in enumerate(times)]
    problem = Problem(events, [Room("Hall")], Week(weeks=5))
    tab = visit(Timetable.of_times(problem, times, [0] * 5), "#room=Hall")
    expect(tab.locator("#facts")).to_contain_text("1 of 5 sessions1 hour 20 min in week 5")
    tab.get_by_label("Which week").select_option("0")
    expect(tab.locator(".session")).to_have_count(5)


def test_a_stale_bookmark_is_not_passed_off_as_someone_elses_week(visit, small):
    tab = visit(small, "#student=Ada+Quill", anonymous=True)
    expect(tab.locator("#missing")).to_have_text("This page has no student named Ada Quill.")
    expect(tab.get_by_role("radio")).to_have_count(3)


def test_by_keyboard_alone(visit, small):
    tab = visit(small)
    who, keys = tab.locator("#who"), tab.keyboard
    keys.press("/")
    keys.type("DR")
    expect(who).to_have_text("Drawing")
    keys.press("Shift+Tab")
    keys.press("ArrowRight")
    expect(who).to_have_text("Dr Curie")
    for key in ("Tab", "Tab", "ArrowDown"):
        keys.press(key)
    expect(who).to_have_text("Dr Noether")
    keys.press("/")
    keys.type("stöne cyd")
    expect(who).to_have_text("Cyd Stone")
    assert tab.url.endswith("#student=Cyd+Stone")
    keys.type("x")
    expect(tab.locator("#matches")).to_have_text("No student matches.")


def test_on_a_phone_the_week_is_a_list_and_nothing_sticks_out(visit, small, awkward):
    for timetable in (awkward, small):
        tab = visit(timetable, context={"viewport": PHONE})
        assert tab.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    monday, wednesday = box(tab, ".session", 0), box(tab, ".session", 1)
    assert monday["x"] == wednesday["x"]
    assert monday["y"] < wednesday["y"]
    assert box(tab, ".when")["width"] > 50


def test_printing_one_week_takes_one_sheet(visit, small):
    def sheets():
        return len(re.findall(rb"/Type\s*/Page\b", tab.pdf(prefer_css_page_size=True)))

    tab = visit(small)
    tab.evaluate("() => { window.print = () => {}; }")
    tab.get_by_role("button", name="Print this week").click()
    assert sheets() == 1
    assert sheets() > 1
    tab.emulate_media(media="print")
    expect(tab.locator("#picker")).to_be_hidden()
    expect(tab.locator("#unplaced")).to_be_visible()


def test_clashes_are_side_by_side(visit, broken):
    tab = visit(broken, "#room=Lab")
    expect(tab.locator(".session.clash")).to_have_count(5)
    assert (
        box(tab, ".session", 0)["x"] + box(tab, ".session")["width"] < box(tab, ".session", 1)["x"]
    )


def test_names_stay_text(visit, awkward):
    names = awkward.problem.students
    tab = visit(awkward, findings=[SimpleNamespace(title=names[6], lines=names)])
    assert tab.title() == awkward.problem.name
    assert tab.locator(".finding li").all_text_contents() == list(names)
    assert set(tab.locator("#names option").all_text_contents()) == set(names)
    for link in tab.locator(".strips a").all():
        link.dispatch_event("click")
        name = link.text_content().removeprefix("Room ")
        expect(tab.locator("#who")).to_have_text(name)
        expect(tab.locator(".session strong")).to_contain_text(name)
    assert (tab.locator("script").count(), tab.locator("img").count()) == (2, 0)


def test_thirty_thousand_students_are_searched_but_not_all_drawn(visit):
    students = [f"s{number:05}" for number in range(30_000)]
    events = [Event(f"C{number}", students[number::40]) for number in range(40)]
    tab = visit(Timetable(Problem(events, [Room("Hall", 750)]), range(40), [0] * 40))
    tab.get_by_role("radio", name="Students").check()
    expect(tab.locator("#matches")).to_contain_text("The first 500 of 30,000 students")
    tab.get_by_role("searchbox").fill("29999")
    expect(tab.locator("#who")).to_have_text("s29999")
    expect(tab.locator(".session strong")).to_have_text("C39")
    assert tab.locator("*").count() < 2_000


def test_without_scripts_or_without_sessions(visit, small):
    tab = visit(small, context={"java_script_enabled": False})
    expect(tab.locator("noscript tbody tr")).to_have_count(5)
    expect(tab.locator("#viewer")).to_be_hidden()
    tab = visit(Timetable.empty(Problem([], [])))
    expect(tab.get_by_text("There are no sessions to show.")).to_be_visible()
