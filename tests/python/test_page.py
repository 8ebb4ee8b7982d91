"""The page in headless Chromium. With LISTDEC_SCREENSHOTS set to a folder, it saves pictures."""

import io
import os
import shutil

import pytest
from conftest import eventually, qr_png
from PIL import Image, ImageDraw
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.select import Select

MARKUP = "<b>x</b>"


class Page:
    def __init__(self, driver):
        self.driver = driver

    def __call__(self, selector):
        return self.driver.find_element("css selector", selector)

    def all(self, selector):
        return self.driver.find_elements("css selector", selector)

    def shows(self, selector, text):
        eventually(lambda: text in self(selector).text)

    def open(self, server, width=960):
        self.resize(width, 900)
        self.driver.get(server.url)

    def resize(self, width, height):
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})

    def save(self, name):
        if folder := os.environ.get("LISTDEC_SCREENSHOTS"):
            self.resize(*self.driver.execute_script(
                "return [innerWidth, document.documentElement.scrollHeight]"))
            self.driver.save_screenshot(f"{folder}/{name}.png")

    def scan(self, folder, text):
        photo = Image.open(io.BytesIO(qr_png(text))).convert("RGB")
        side = photo.width
        ImageDraw.Draw(photo).ellipse([side * at for at in (0.38, 0.36, 0.8, 0.78)], "#6b4226")
        photo.rotate(12, Image.BICUBIC, True, fillcolor="#d9cdb8").save(folder / "photo.jpg")
        self("#photo").send_keys(str(folder / "photo.jpg"))


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update", "no-proxy-server",
                 "disable-dev-shm-usage", *(["no-sandbox"] if os.geteuid() == 0 else [])):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


@pytest.fixture
def page(browser):
    """Afterwards, nothing may have broken the policy or thrown."""
    yield Page(browser)
    assert [entry for entry in browser.get_log("browser") if entry["source"] != "network"] == []


def test_dragging_defeats_only_the_ordinary_decoder(page, start, tmp_path):
    page.open(start())
    page.shows("#ordinary", "Still readable")
    radii = [int(page(f"#{name}-radius").text) for name in ("ordinary", "johnson", "reach")]
    # Of RS(64,16): (64 - 16) / 2, and below 64 - sqrt(64 * 15).
    assert radii[:2] == [24, 33] and radii[2] >= 32
    symbols = page.all("#symbols button")
    columns = sum(each.location["y"] == symbols[0].location["y"] for each in symbols)
    for first, last in (2, columns - 1), (columns + 2, 33):
        ActionChains(page.driver).drag_and_drop(symbols[first], symbols[last]).perform()
    page.shows("#ordinary", "It fails at 30 errors")
    page.shows("#listed", "It holds your text")
    assert page("#listed .yours .text").text == "Still readable"
    page.scan(tmp_path, "https://example.test/menu")
    page.shows("#scanned", "https://example.test/menu")
    assert "shown in red" in page("#scanned").text
    page.save("page")
    for _ in range(radii[2] - 29):
        page("#one-more").click()
    page.shows("#listed", "further away")
    page("#mend").click()
    page.shows("#ordinary", "It corrects 0 errors")


def test_a_keyboard_on_a_phones_width_with_a_token(page, start, tmp_path):
    def press(*keys):
        ActionChains(page.driver).send_keys(*keys).perform()

    page.open(start(tokens="secret"), width=320)
    page.shows("#token-label", "needs a token")
    press("wrong", Keys.ENTER)
    page.shows("#token-label", "refused")
    press("secret", Keys.ENTER)
    page.shows("#ordinary", "Still readable")
    Select(page("#code")).select_by_visible_text("qr-26-9")
    page.shows("#room", "first 9 bytes")
    page("#text").send_keys(Keys.CONTROL, "a", Keys.NULL, MARKUP)
    page.shows("#ordinary", MARKUP)
    press(Keys.TAB, Keys.SPACE, Keys.RIGHT, Keys.RIGHT)
    shifted = ActionChains(page.driver).key_down(Keys.SHIFT).send_keys(Keys.RIGHT * 8)
    shifted.key_up(Keys.SHIFT).perform()
    page.shows("#ordinary", "fails at 10 errors")
    page.shows("#listed", MARKUP)
    page.scan(tmp_path, f"<img src=x onerror=alert(1)>\u202e\x1b{'w' * 50}")
    page.shows("#scanned", "<img src=x onerror=alert(1)>\\u202e\\u001b")
    assert page.all("#verdicts b, #scanned img, a") == []
    assert page.driver.execute_script("return document.documentElement.scrollWidth <= innerWidth")
    page.save("phone")


def test_a_dropped_file_that_is_no_image(page, start):
    page.open(start())
    page.shows("#ordinary", "Still readable")
    page.driver.execute_script("""
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File(["text"], "<i>.png"));
        document.dispatchEvent(new DragEvent("drop", {dataTransfer, cancelable: true}));""")
    page.shows("#photo-problem", "cannot read <i>.png")
