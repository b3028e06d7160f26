"""A cataloguer at the keyboard. Nothing here touches the mouse or sets a value by script."""

import re

from playwright.sync_api import expect


class Keyboard:
    def __init__(self, page):
        self.page = page
        self.control_keys = 0  # Enter, Tab, function keys and shortcuts pressed so far

    def open(self, address):
        self.page.goto(address)
        self.ready()

    def ready(self):
        self.page.wait_for_selector("#editor.is-ready")

    def press(self, *keys):
        self.control_keys += len(keys)
        for key in keys:
            self.page.keyboard.press(key)

    def type(self, text):
        """A line break is the Enter key, and a tab the Tab key."""
        self.control_keys += text.count("\n")
        first, *rest = text.split("\t")
        self.page.keyboard.type(first)
        for part in rest:
            self.press("Tab")
            self.page.keyboard.type(part)

    def tab_to(self, locator, key="Tab"):
        element = locator.element_handle()
        for _ in range(80):
            if element.evaluate("element => element === document.activeElement"):
                return
            self.press(key)
        raise AssertionError(f"{key} does not reach {locator}")

    def subfield(self, tag, code):
        return self.page.locator(f'[data-tag="{tag}"] [data-code="{code}"] textarea').last

    def begin(self, template, parent=""):
        self.page.goto(f"/records/new/?parent={parent}")
        self.tab_to(self.page.get_by_role("link", name=template, exact=True))
        self.press("Enter")
        self.ready()

    def choose(self, key, typed, shown=None):
        """Open a list, type ahead, and take its first option."""
        self.press(key)
        picker = self.page.locator("#picker")
        expect(picker).to_be_visible()
        self.type(typed)
        if shown:
            expect(picker.get_by_role("option").first).to_contain_text(shown)
        self.press("Enter")
        expect(picker).to_be_hidden()
        self.settle()

    def settle(self):
        expect(self.page.locator("#editor-body")).not_to_have_attribute("aria-busy", "true")

    def switch(self):
        self.press("Alt+Shift+V")
        self.settle()

    def save(self):
        with self.page.expect_response(
            lambda response: response.request.is_navigation_request()
        ) as sent:
            self.press("Control+s")
        assert sent.value.status == 302, self.page.locator("#findings").text_content()
        self.page.wait_for_url(re.compile(r"/records/\d{9}/$"))
        return int(self.page.url[-10:-1])

    def save_and_next(self):
        with self.page.expect_navigation():
            self.press("Control+Shift+Enter")
        self.ready()

    def letter(self, writer, addressee, title, place, date, extent, shelfmark=""):
        """Fill in a fresh letter's form. An empty shelfmark takes the one on offer."""
        self.type("\n".join([writer, addressee, title, place, date, extent, "", shelfmark]))
