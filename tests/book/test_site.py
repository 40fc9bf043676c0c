"""The built site, as files and in a browser."""

import json
import os
import re
from urllib.parse import unquote, urlsplit

import jupytext
import nbformat
import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from tools.chapters import BOOK, ROOT, chapters, executable_pages
from tools.site.excerpt import CUT_OFF_FORMULAS, MATHS_IS_SET

SOURCES = sorted([*BOOK.glob("[a-z]*.md"), *(ROOT / "exercises/source").glob("*.md")])
PAGES = [source.relative_to(ROOT).with_suffix(".html").as_posix() for source in SOURCES]


@pytest.fixture(scope="module")
def parsed(site):
    return {site / name: BeautifulSoup((site / name).read_bytes(), "html.parser") for name in PAGES}


def test_pages_are_light_and_every_image_has_alt_text(parsed):
    for path, page in parsed.items():
        images = page.select("article img:not(.hrv-printed img)")
        files = {path, *(path.parent / image["src"] for image in images)}
        assert sum(file.stat().st_size for file in files) < 500_000, path
        assert all(" " in image["alt"] for image in images), path


def test_sliders_of_numbers_have_twelve_positions_and_each_has_its_own_frame(parsed):
    for path, page in parsed.items():
        explorers = page.select(".hrv-explore")
        source = next(each for each in SOURCES if path.match(f"{each.parent.name}/{each.stem}.*"))
        calls = re.findall(r"(?m)^(?:explore|animate)\(", source.read_text(encoding="utf-8"))
        assert len(explorers) == (len(calls) if source.parent == BOOK else 0), path
        for explorer in explorers:
            sliders = [json.loads(each["data-values"]) for each in explorer.select("input")]
            frames = json.loads(explorer.img["data-frames"])
            assert all((path.parent / frame).is_file() for frame in frames), path
            # Frames are named by their content. A few may coincide, as where a weight is zero.
            assert len(set(frames)) > 0.7 * len(frames), (path, sliders)
            for values in sliders:
                if all(re.fullmatch(r"[-+.\de]+", value) for value in values):
                    is_every_count = values == [str(n + 1) for n in range(len(values))]
                    assert len(values) >= (8 if is_every_count else 12), (path, values)


def test_every_named_cell_has_the_anchor_that_a_slide_links_to(site, parsed):
    for source in chapters():
        names = {cell.metadata.get("name") for cell in jupytext.read(source).cells} - {None}
        anchors = {tag["id"] for tag in parsed[site / f"book/{source.stem}.html"].select("[id]")}
        assert names and {f"figure-{name}" for name in names} <= anchors, source


def test_the_api_page_is_filled_in(site, parsed):
    documented = {tag["id"] for tag in parsed[site / "book/api.html"].select("dt.sig[id]")}
    listed = re.findall(r"(?m)^- `(hrvlib[^`]*)`", (BOOK / "api.md").read_text(encoding="utf-8"))
    assert len(listed) > 30 and set(listed) <= documented


def test_a_number_stays_with_its_unit_in_prose_and_code_is_left_as_written(site, parsed):
    page = parsed[site / "book/heartbeat.html"]
    prose = " ".join(each.get_text() for each in page.select("article p"))
    assert "0.8\xa0s" in prose and "0.8 s " not in prose
    assert not any("\xa0" in code.get_text() for code in page.select("article :is(pre, code)"))
    assert "\\(i\\)." in [each.get_text() for each in page.select(".hrv-whole")]


def test_every_link_within_the_site_leads_somewhere(parsed):
    anchors = {path: {tag["id"] for tag in page.select("[id]")} for path, page in parsed.items()}
    for path, page in parsed.items():
        for link in page.select("article a[href], .dropdown-download-buttons a[href]"):
            address = urlsplit(link["href"])
            if not address.scheme:
                target = (path.parent / unquote(address.path)).resolve() if address.path else path
                assert target.is_file(), (path, link)
                assert not address.fragment or address.fragment in anchors[target], (path, link)


def test_each_chapter_can_be_downloaded_as_a_notebook(site, parsed):
    def code(notebook):
        return [cell.source for cell in notebook.cells if cell.cell_type == "code"]

    for source in executable_pages():
        link = parsed[site / "book" / f"{source.stem}.html"].select_one(
            ".btn-download-notebook-button"
        )
        notebook = nbformat.read(site / "book" / link["href"], as_version=4)
        assert code(notebook)[1:] == code(jupytext.read(source))


def test_launch_and_repository_links_appear_only_with_an_address(parsed):
    address = os.environ.get("GITHUB_REPOSITORY")
    for path, page in parsed.items():
        for link in page.select(
            'a[href*="mybinder.org/v2"], a[href*="google.com/github"], '
            '.header-article-items a[href*="github.com"]'
        ):
            assert address, (path, link)
            assert address in link["href"]


@pytest.mark.parametrize("name", PAGES)
def test_a_page_works_on_a_phone(browser, site_url, name):
    page = browser.new_page(viewport={"width": 360, "height": 740})
    faults = []

    def stay_on_the_site(route):
        faults.append(f"request to {route.request.url}")
        route.abort()

    page.route(lambda url: not url.startswith(site_url), stay_on_the_site)
    page.on("response", lambda answer: answer.ok or faults.append(f"missing {answer.url}"))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.goto(site_url + name)

    if formulas := page.locator("article .math").count():
        page.wait_for_function(MATHS_IS_SET)
        assert page.locator("article .math mjx-container").count() == formulas
        assert page.locator('mjx-merror, mjx-mtext[style*="red"]').count() == 0
        assert page.evaluate(CUT_OFF_FORMULAS) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 360

    # All that a first visit transfers, shared scripts included, when it scrolls to the end.
    page.locator("article img:not(.hrv-printed img)").evaluate_all(
        "all => Promise.all(all.map(img => (img.loading = 'eager', img.decode())))"
    )
    entries = "performance.getEntries().reduce((sum, each) => sum + (each.transferSize ?? 0), 0)"
    assert 100_000 < page.evaluate(entries) < 1_000_000

    if ROOT / name in [chapter.with_suffix(".html") for chapter in chapters()]:
        first = page.locator(":is(.hrv-explore, .hrv-live) input").first.bounding_box()
        assert first["y"] + first["height"] < 2 * 740
    for explorer in page.locator(".hrv-explore").all():
        slider, image = explorer.get_by_role("slider").first, explorer.locator("img")
        assert slider.evaluate("input => input.labels[0].firstChild.textContent")
        before = image.evaluate("img => img.src")
        slider.press("End" if slider.input_value() == "0" else "Home")
        expect(image).not_to_have_js_property("src", before)
    page.close()
    assert faults == []


def test_the_phone_menu_opens(browser, site_url):
    page = browser.new_page(viewport={"width": 360, "height": 740})
    page.goto(site_url + "book/index.html")
    page.locator(".header-article-items .primary-toggle").click()
    page.locator(".bd-sidebar-primary").get_by_role("link", name="Noise and spectra").first.click()
    page.wait_for_url("**/noise.html")
    assert "Noise and spectra" in page.title()
    page.close()
