"""Take the README's pictures of reports. Needs selenium, and `chromium` and `chromedriver` on PATH.

python3 tests/tools/make_screenshots.py target/debug/cuspid
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.common.by import By

ROOT = Path(__file__).resolve().parents[2]
#: For each picture, the audit's arguments and the rule whose finding it shows.
PICTURES = {
    "font-report": (["data/letters.ttf"], "start-point"),
    "cad-report": (["data/drawer.step", "--select", "pdq"], "tangent-break"),
}


def main(cuspid: Path) -> None:
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium") or "chromium"
    for flag in ("--headless", "--no-sandbox", "--disable-background-networking", "--window-size=1100,1400"):
        options.add_argument(flag)
    service = webdriver.ChromeService(shutil.which("chromedriver"))
    with tempfile.TemporaryDirectory() as folder, webdriver.Chrome(options, service) as browser:
        for name, (arguments, rule) in PICTURES.items():
            page = Path(folder, f"{name}.html")
            subprocess.run([cuspid, "audit", *arguments, "--fail-on", "never", "-o", page], cwd=ROOT, check=True)
            browser.get(page.as_uri())
            browser.find_element(By.CSS_SELECTOR, f"#rules [value={rule}]").click()
            browser.find_element(By.CSS_SELECTOR, "article").screenshot(str(ROOT / "docs" / "images" / f"{name}.png"))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
