"""The HTML report in headless Chromium.

Needs pytest, selenium, the package cuspid, and `chromium` and `chromedriver` on PATH. CUSPID names the command.
"""

import json
import math
import os
import shutil
import subprocess
from itertools import pairwise
from pathlib import Path
from xml.sax.saxutils import quoteattr

import cuspid
import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

ROOT = Path(__file__).resolve().parents[2]
CUSPID = os.environ.get("CUSPID", str(ROOT / "target/debug/cuspid"))
DATA = ROOT / "data"
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
HEADER = "x0,y0,x1,y1,x2,y2,x3,y3\n"
LOOP = "0,0,600,400,-200,400,400,0\n"
CUSP = "0,0,400,400,0,400,400,0\n"


@pytest.fixture(scope="module")
def browser():
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    assert chromium and driver, "chromium and chromedriver must be on PATH"
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for flag in FLAGS + (["--no-sandbox"] if os.name == "posix" and os.geteuid() == 0 else []):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    # Given the driver's path, Selenium downloads nothing.
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    """Opens the report of an audit. The console must stay empty."""

    def show(*arguments):
        page = tmp_path / "report.html"
        audit(*arguments, "-o", page)
        browser.get(page.as_uri())

    yield show
    assert browser.get_log("browser") == []


def audit(*arguments):
    command = [CUSPID, "audit", *arguments]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert run.returncode in (0, 1, 2) and run.stdout, run.stderr
    return run.stdout


def find(browser, selector):
    return browser.find_element(By.CSS_SELECTOR, selector)


def texts(browser, selector):
    script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
    return browser.execute_script(script, selector)


def write(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def drawing(name, steps):
    path = f"<path id={quoteattr(name)} d='M0 0{steps}'/>"
    return f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 999 999'>{path}</svg>"


def test_filters_agree_with_the_json_report(browser, show):
    findings = json.loads(audit(DATA, "--format", "json"))["findings"]
    show(DATA)
    assert find(browser, "#count").text.endswith(f" of {len(findings)}")

    find(browser, "#rules [value=loop]").click()
    loops = [finding["file"] for finding in findings if finding["rule"] == "loop"]
    assert sorted(texts(browser, "article .file")) == sorted(loops)
    assert find(browser, "#explanations [data-rule=loop]").is_displayed()

    font = str(DATA / "shapes.otf")
    menu = Select(find(browser, "#file"))
    menu.select_by_index(next(i for i, o in enumerate(menu.options) if font in o.text))
    assert texts(browser, "article .file") == [font] * loops.count(font)
    assert texts(browser, "article .fill")

    find(browser, "#rules [value='']").click()
    find(browser, "#search").send_keys("FOLD, contour")
    assert texts(browser, "article .rule b") == ["fold"]
    find(browser, "#search").send_keys(" nowhere")
    assert find(browser, "#count").text == "No finding matches."


def test_every_finding_is_drawn_and_fits_a_phone(browser, show):
    metrics = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    show(DATA, "--select", "all")
    find(browser, ".why").click()
    assert find(browser, "article .explanation").text
    while True:
        cards = len(texts(browser, "article"))
        assert len(texts(browser, "svg .frame")) == cards
        # A glyph with ink is shown in print, in place of one of the two marked pictures.
        assert len(texts(browser, "svg .spot")) + len(texts(browser, ".printed")) == 2 * cards
        assert browser.execute_script("return document.documentElement.scrollWidth") <= 360
        if not find(browser, "#next").is_enabled():
            break
        find(browser, "#next").click()
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_a_weighted_curve_passes_twice_through_its_loops_mark(browser, show, tmp_path):
    table = HEADER.replace("\n", ",w0,w1,w2,w3\n") + LOOP.replace("\n", ",1,3,2,1\n")
    show(write(tmp_path / "weighted.csv", table), "--select", "loop")
    script = """
        const [curve, spot] = [".faulty", ".spot"].map(
            (name) => document.querySelector(`figure:nth-child(2) ${name}`));
        const { x, y, width } = spot.getBBox();
        const along = (_, i) => curve.getPointAtLength(i / 2);
        const points = Array.from({ length: 2 * curve.getTotalLength() }, along);
        return [[x + width / 2, y + width / 2], points.map((p) => [p.x, p.y])];
    """
    spot, points = browser.execute_script(script)
    on_spot = [math.dist(point, spot) < 0.6 for point in points]
    assert sum(now and not before for before, now in pairwise(on_spot)) == 2
    assert texts(browser, "svg .comb") and texts(browser, "svg .handles")


def test_markup_stays_text(browser, show, tmp_path):
    name = "</script><!--<script><img src=x onerror=alert(1)>"
    file = write(tmp_path / "<img src=x onerror=alert(2)>.svg", drawing(name, "c" + LOOP[4:]))
    broken = write(tmp_path / "<!--<img src=x onerror=alert(3)>.otf", "no font")
    show(file, broken)
    assert name in find(browser, "article h2").text
    assert find(browser, "article .file").text == str(file)
    assert str(file) in find(browser, "#file").text
    assert str(broken) in find(browser, "#failures").text
    assert texts(browser, "img") == []


def test_a_huge_outline_says_that_it_is_sketched(browser, show, tmp_path):
    steps = "l1 1l1-1" * 5000 + "c" + LOOP[4:]
    show(write(tmp_path / "huge.svg", drawing("huge", steps)), "--select", "loop")
    assert "3 of this outline's 10,001 segments" in find(browser, ".pictures .note").text


def test_a_clean_audit_has_only_its_summary(browser, show, tmp_path):
    show(write(tmp_path / "arch.csv", HEADER + "0,0,0,220,180,400,400,400\n"))
    assert find(browser, "#summary").text.startswith("0 errors and 0 warnings")
    assert not find(browser, "main").is_displayed()


def test_fifty_thousand_findings_load_and_filter(browser, show, tmp_path):
    table = write(tmp_path / "many.csv", HEADER + (LOOP * 4 + CUSP) * 10_000)
    show(table, "--select", "loop,cusp")
    assert find(browser, "#count").text == "Showing 1–25 of 50,000"
    assert "No picture for 46,000" in find(browser, "#unpictured").text
    assert len(texts(browser, "*")) < 3000

    find(browser, "#rules [value=cusp]").click()
    find(browser, "#next").click()
    assert find(browser, "#count").text == "Showing 26–50 of 10,000"
    assert texts(browser, "article h2")[0] == "row 129"
    find(browser, "#search").send_keys("row 49999")
    assert texts(browser, "article h2") == ["row 49999"]
    assert "no picture" in find(browser, "article").text


def test_a_glyph_is_shown_in_black_and_its_slider_moves_through_the_range(browser, show, tmp_path):
    nodes = ["(100,0,l)", "(300,0,l)", "(300,700,l)", "(100,700,l)"]
    layers = ",".join(
        f"{{layerId = {name}; shapes = ({{closed = 1; nodes = ({','.join(nodes[turn:] + nodes[:turn])});}});}}"
        for name, turn in [("a", 0), ("b", 1)]
    )
    source = (
        "{\n.formatVersion = 3; unitsPerEm = 1000; axes = ({name = Weight; tag = wght;});"
        "fontMaster = ({id = a; axesValues = (400);}, {id = b; name = Bold; axesValues = (700);});"
        f"glyphs = ({{glyphname = I; layers = ({layers});}});}}"
    )
    show(write(tmp_path / "a.glyphs", source))
    assert texts(browser, "article .rule b") == ["start-point"]
    assert len(texts(browser, ".printed .black")) == 3
    assert texts(browser, ".strip .row figcaption") == [f"wght={weight}" for weight in range(400, 701, 75)]
    assert texts(browser, ".stage figcaption") == ["wght=550"]
    halfway = find(browser, ".stage .black").get_attribute("d")
    find(browser, ".strip input").send_keys(Keys.END)
    assert texts(browser, ".stage figcaption") == ["wght=700"]
    assert find(browser, ".stage .black").get_attribute("d") != halfway


def test_a_space_curve_is_shown_face_on_and_edge_on(browser, show, tmp_path):
    header = ",".join(f"{axis}{i}" for i in range(4) for axis in "xyz")
    show(write(tmp_path / "tilted.csv", f"{header}\n0,0,0,0,20,30,0,20,-10,0,0,20\n"))
    captions = texts(browser, "figcaption")
    assert [caption.split(" ×")[0] for caption in captions] == ["Whole curve, in space", "Face on", "Edge on"]
    boxes = "return [...document.querySelectorAll('svg .faulty')].map(e => e.getBBox().height)"
    _, face, edge = browser.execute_script(boxes)
    assert face > 50 and edge < 0.1


def test_a_report_draws_itself_in_a_notebook(browser, tmp_path):
    cell = cuspid.audit(DATA / "letters.ttf")._repr_html_()
    browser.get(write(tmp_path / "notebook.html", f"<!doctype html><meta charset=utf-8>{cell}").as_uri())
    assert find(browser, "p").text.startswith("4 errors")
    browser.switch_to.frame(find(browser, "iframe"))
    assert len(texts(browser, "article")) == 4 and find(browser, "article svg path").is_displayed()
    browser.switch_to.default_content()
    assert browser.get_log("browser") == []


def test_a_fault_of_a_whole_contour_is_drawn_whole(browser, show):
    show(DATA / "letters.ttf", "--select", "start-point")
    assert texts(browser, "article h2") == ["O, U+004F, contour 1"]
    assert texts(browser, ".pictures figcaption")[-1].startswith("Contour")
    # The counter has eight segments, and each has a mark at both ends.
    assert find(browser, ".pictures .nodes").get_attribute("d").count("M") == 16
