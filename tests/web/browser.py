"""A browser, and a user of the workbench in it."""

import contextlib
import os
import shutil

from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect, sync_playwright

DESKTOP, PHONE = {"width": 1180, "height": 800}, {"width": 360, "height": 740}
PATIENCE_MILLISECONDS = 60_000
POLL_MILLISECONDS = 50
MOST_TABS, MOST_RADIOS = 250, 5
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
    "--no-first-run",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
QUIET_FIREFOX = {"network.dns.disabled": True, "network.proxy.type": 0}
BROWSER = os.environ.get("TEST_BROWSER", "chromium")
COMMANDS = {"chromium": ["chromium", "chromium-browser"], "firefox": ["firefox", "firefox-esr"]}
DATABASE = os.environ.get("TEST_WORKBENCH_DATABASE", "sqlite")
IS_BEHIND = "(it) => document.activeElement.compareDocumentPosition(it) & Node.DOCUMENT_POSITION_PRECEDING"
STICKING_OUT = """document.documentElement.scrollWidth > innerWidth && [
    document.documentElement.scrollWidth,
    ...[...document.querySelectorAll("main *")]
        .filter((part) => part.getBoundingClientRect().right > innerWidth)
        .map((part) => `${part.tagName}.${part.className}`),
].join(" ")"""
SERIOUS_FAULTS = """async () => (await axe.run({resultTypes: ["violations"]})).violations
    .filter((fault) => ["serious", "critical"].includes(fault.impact))
    .map((fault) => `${fault.id}: ${fault.nodes[0].html}`)"""


def browser_path():
    return next(filter(None, map(shutil.which, COMMANDS[BROWSER])), None)


@contextlib.contextmanager
def launched():
    expect.set_options(timeout=PATIENCE_MILLISECONDS)
    with sync_playwright() as playwright:
        if BROWSER == "firefox":  # this channel drives an ordinary Firefox, by WebDriver BiDi
            browser = playwright.firefox.launch(
                channel="moz-firefox", executable_path=browser_path(), firefox_user_prefs=QUIET_FIREFOX
            )
        else:
            browser = playwright.chromium.launch(executable_path=browser_path(), args=QUIET)
        yield browser
        browser.close()


class User:
    """Finds things by the names that a screen reader gives them, and works them by mouse or by keyboard.

    A script error, a dialog, a breach of the page's policy or a request outside `home` goes into `faults`.
    """

    def __init__(self, browser, home, keyboard=False, viewport=DESKTOP):
        self.home, self.keyboard, self.faults = home, keyboard, []
        self._leave, self._asked = None, []
        self.context = browser.new_context(viewport=viewport, timezone_id="America/Anchorage")
        self.context.set_default_timeout(PATIENCE_MILLISECONDS)

        self.context.on("request", self._note_request)
        self.context.on("console", self._note_message)
        self.context.on("dialog", self._answer)
        self.context.on("weberror", lambda error: self.faults.append(error.error.stack))
        self.page = self.context.new_page()
        self.main = self.page.get_by_role("main")

    def _note_request(self, request):
        if request.url.startswith("http") and not request.url.startswith(self.home):
            self.faults.append(request.url)

    def _note_message(self, message):
        if message.type == "error" and not message.text.startswith("Failed to load resource"):
            self.faults.append(message.text)

    def _answer(self, dialog):
        (self.faults if self._leave is None else self._asked).append(dialog.message)
        dialog.accept() if self._leave else dialog.dismiss()

    @contextlib.contextmanager
    def warned(self, leave):
        """Expects to be asked about unsaved work, and answers."""
        self._leave, self._asked = leave, []
        yield
        for _ in range(PATIENCE_MILLISECONDS // POLL_MILLISECONDS):
            if self._asked:
                break
            self.page.wait_for_timeout(POLL_MILLISECONDS)
        self._leave = None
        assert len(self._asked) == 1

    def start_afresh(self):
        """Leaves whatever an earlier test left typed."""
        self._leave = True
        self.open("nowhere")
        self.sees("No such page")
        self.page.evaluate("sessionStorage.clear()")
        self._leave = None
        self.faults.clear()

    def open(self, address=""):
        self.page.goto(f"{self.home}#/{address}")

    def card(self, title):
        return self.page.get_by_role("region", name=title)

    def field(self, label, within=None):
        return (within or self.main).get_by_label(label, exact=True)

    def reach(self, control):
        """With the keyboard, by Tab alone."""
        expect(control).to_be_enabled()
        if self.keyboard:
            element = control.element_handle()
            key = "Shift+Tab" if element.evaluate(IS_BEHIND) else "Tab"
            for _ in range(MOST_TABS):
                if element.evaluate("(it) => it === document.activeElement"):
                    return
                self.page.keyboard.press(key)
            raise AssertionError(f"Tab never reaches {control}")

    def work(self, control, key="Enter"):
        self.reach(control)
        self.page.keyboard.press(key) if self.keyboard else control.click()

    def press(self, name, within=None):
        self.work((within or self.page).get_by_role("button", name=name, exact=True))

    def follow(self, name, within=None):
        self.work((within or self.page).get_by_role("link", name=name, exact=True).first)

    def tab(self, name):
        self.follow(name, self.page.get_by_role("navigation", name="This stock"))

    def unfold(self, title):
        self.work(self.main.locator("summary", has_text=title).first)

    def fill(self, label, text, within=None):
        self.reach(self.field(label, within))
        self.field(label, within).fill(text)

    def choose(self, label, option, within=None):
        self.reach(self.field(label, within))
        self.field(label, within).select_option(label=option)

    def pick(self, label, instead_of, within=None):
        """A radio button. Arrow keys lead to it from the one that is on."""
        wanted = self.field(label, within)
        if not self.keyboard:
            return wanted.check()
        self.reach(self.field(instead_of, within))
        for _ in range(MOST_RADIOS):
            if not wanted.is_checked():
                self.page.keyboard.press("ArrowRight")
        return expect(wanted).to_be_checked()

    def add_files(self, *paths):
        self.reach(self.main.locator("input[type=file]"))
        self.main.locator("input[type=file]").set_input_files(paths)

    def download(self, name):
        with self.page.expect_download() as started:
            self.press(name)
        return started.value

    def sees(self, text):
        expect(self.main).to_contain_text(text)

    def settle(self):
        expect(self.main.locator(".waiting")).to_have_count(0)

    def scrolls_sideways(self):
        """What sticks out, if the page is wider than its window."""
        return self.page.evaluate(STICKING_OUT)

    def serious_faults(self):
        """As axe finds them."""
        if not self.page.evaluate("'axe' in window"):
            self.page.evaluate(AXE_SCRIPT)
        return self.page.evaluate(SERIOUS_FAULTS)
