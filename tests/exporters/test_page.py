"""The HTML report, driven in a browser."""

import shutil
from contextlib import contextmanager
from dataclasses import replace

import pytest

from opora.exporters.report.html_page import page_of
from opora.exporters.subject import Style
from tests.support import optional, unless_full_run

from .made_up import AWKWARD_NAMES, piles, said
from .reading import assert_adds_up, html_formulas


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    """Opens a report, and at the end finds no error and no request but for the file itself."""
    api = optional("playwright.sync_api")
    program = next(filter(None, map(shutil.which, ("chromium", "google-chrome"))), None)
    if program is None:
        unless_full_run("Chromium is not installed")

    @contextmanager
    def report(subject, lang="en"):
        path = tmp_path_factory.mktemp("page") / "report.html"
        path.write_text(page_of(subject, lang), encoding="utf-8")
        page, events = browser.new_page(viewport={"width": 1400, "height": 1000}), []
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda happened: events.append(happened))
        page.on("request", lambda request: events.append(request.url))
        page.goto(path.as_uri())
        yield page
        page.close()
        assert events == [path.as_uri()]

    with api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        yield report
        browser.close()


def listed(page):
    return page.locator("#list tbody td:first-child").all_text_contents()


def test_an_element_leads_to_its_checks_and_a_check_to_its_working(opened, sample):
    with opened(replace(sample("building"), style=Style(units="tf")), "ru") as page:
        page.click('.plan text[data-element="D3"]:visible')
        assert page.inner_text("#detail h3") == "Диафрагма D3"

        page.click("#detail tr:has-text('Прочность сечения')")
        own = html_formulas(page.inner_html("#detail"))
        page.click("#detail summary:has-text('блока')")
        page.wait_for_selector("#detail details math")
        with_basis = html_formulas(page.inner_html("#detail"))

        assert 0 < len(own) < len(with_basis)
        for line in with_basis:
            assert_adds_up(line)


def test_the_filter_the_search_and_the_zoom(opened, awkward):
    with opened(awkward) as page:
        failing, unchecked, *passing, waived = AWKWARD_NAMES
        assert listed(page) == list(AWKWARD_NAMES)
        for status, names in {
            "not_checked": [unchecked],
            "waived": [waived],
            "pass": passing,
        }.items():
            page.click(f'[data-filter="{status}"]')
            assert listed(page) == names
        page.click('[data-filter="fail"]')
        assert (
            page.locator(".plan g[data-element]:not(.dimmed)").get_attribute("data-element")
            == failing
        )
        page.click('[data-filter="all"]')
        page.fill("#search", "PANIC")
        assert listed(page) == ["#panic()"]

        whole = page.get_attribute(".plan", "viewBox")
        page.click("#zoom-in")
        assert float(page.get_attribute(".plan", "viewBox").split()[2]) < float(whole.split()[2])
        page.click("#zoom-fit")
        assert page.get_attribute(".plan", "viewBox") == whole


def test_names_stay_text_on_the_page(opened, awkward):
    with opened(awkward) as page:
        assert page.inner_text("h1") == AWKWARD_NAMES[0]
        for number, name in enumerate(AWKWARD_NAMES):
            page.click(f'#list tr[data-check="{number}"]')
            assert page.inner_text("#detail h3") == f"Horizontal joint: Pile {name}"
            assert page.locator(".plan g.chosen").get_attribute("data-element") == name
        page.click('#list tr[data-check="0"]')
        assert AWKWARD_NAMES[0] in page.locator("#detail .working mtext").all_text_contents()
        assert page.locator("script").count() == 2


def test_a_large_layout_shows_only_what_can_be_read(opened):
    with opened(piles([f"P{n}" for n in range(1, 901)], across=30)) as page:
        shown = page.locator(".tile:not([style*=none]) text")
        overview = shown.all_text_contents()
        assert len(listed(page)) == 200
        assert "P1 1.50 FAIL" in [" ".join(text.split()) for text in overview]

        pile = page.locator('.plan g[data-element="P465"]')
        pile.hover(force=True)
        for _ in range(8):
            page.mouse.wheel(0, -100)
        page.wait_for_selector('.plan text[data-element="P465"]:visible')
        pile.click(force=True)
        assert page.inner_text("#detail h3") == "Pile P465"
        close = shown.all_text_contents()
        assert len(overview) < 100
        assert len(close) < 400


def test_the_verdict_comes_first_and_stale_results_say_so():
    subject = piles(["P1", "P2", "P3"])
    stale = replace(subject, results=replace(subject.results, stale=said("Bad edit.")))

    fresh_head, stale_head = (page_of(s, "en").partition("</header>")[0] for s in (subject, stale))

    assert 'class="verdict fail">piles.dxf: FAIL.' in fresh_head
    assert 'class="verdict not_checked">Bad edit. Last good result: piles.dxf' in stale_head
