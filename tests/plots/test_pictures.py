"""The page of a front in a real browser, and names in other scripts."""

import shutil

import pytest
from matplotlib import font_manager
from selenium import webdriver
from selenium.common import WebDriverException
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.support.wait import WebDriverWait

from nsga_osd import Instance, exact_front
from nsga_osd.plots.explorer import write_explorer
from nsga_osd.plots.scatter import scatter
from nsga_osd.plots.style import save, styled
from nsga_osd.problem.instance import SheetNames

NAMES = ["</script><b>x</b>", "北京", "c"]
PLACE = """
const plot = document.getElementById("plot"), box = plot.getBoundingClientRect();
const {xaxis: x, yaxis: y} = plot._fullLayout;
return [box.left + x._offset + x.l2p(arguments[0]), box.top + y._offset + y.l2p(arguments[1])];
"""


@pytest.fixture(scope="module")
def browser():
    if not (shutil.which("chromium") and shutil.which("chromedriver")):
        pytest.skip("chromium and chromedriver are not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for argument in (
        "--headless",
        "--no-sandbox",
        "--window-size=1200,800",
        "--host-resolver-rules=MAP * ~NOTFOUND",
    ):
        options.add_argument(argument)
    try:
        driver = webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))
    except WebDriverException as error:
        pytest.skip(f"chromium does not start: {error.msg}")
    with driver:
        yield driver


@pytest.mark.parametrize(("objectives", "places"), [(2, [(9, 1), (1, 9)]), (3, [(0, 1), (1, 1)])])
def test_pointing_at_a_solution_shows_its_items(objectives, places, browser, tmp_path):
    headings = ["<i>Gain</i>", "Jobs", "Risk"][:objectives]
    wording = SheetNames(headings, ["one"], {}, False, True)
    instance = Instance(
        [[9, 1, 5], [1, 9, 5], [2, 3, 4]][:objectives], [[1, 1, 1]], [1], item_names=NAMES, wording=wording
    )
    write_explorer(tmp_path / "front.html", instance, exact_front(instance).solutions, "all", None)
    browser.get((tmp_path / "front.html").as_uri())
    for name, place in zip(NAMES, places, strict=False):
        pointer = ActionChains(browser)
        pointer.w3c_actions.pointer_action.move_to_location(
            *map(round, browser.execute_script(PLACE, *place))
        )
        pointer.perform()
        WebDriverWait(browser, 20).until(
            lambda page, name=name: page.find_element("id", "items").text == name
        )
    assert "<i>Gain</i> (max)" in browser.find_element("id", "plot").text
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0


def test_a_script_without_a_font_gets_one_warning(tmp_path, monkeypatch):
    monkeypatch.setattr(font_manager, "findSystemFonts", list)
    with pytest.warns(UserWarning, match="no installed font has 京北") as warned, styled():
        save(
            scatter(
                [("北", exact_front(Instance([[1], [1]], [[1]], [1])).objectives, "red")], ["北京", "f2"]
            ),
            tmp_path / "x.png",
        )
    assert len(warned) == 1
