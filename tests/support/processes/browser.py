"""The system's Chromium, driven by Playwright."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
_PATIENCE = 60_000


@contextmanager
def chromium():
    expect.set_options(timeout=_PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=_OFFLINE)
        yield browser
        browser.close()


def open_page(browser, site=None, account=None, width=1280):
    """A page in a profile of its own. `page.faults` collects script and policy errors.

    `page.asked` collects its questions, which are answered by `page.agrees`.
    """
    page = browser.new_context(
        base_url=site and site.url, viewport={"width": width, "height": 800}
    ).new_page()
    page.set_default_timeout(_PATIENCE)
    page.faults, page.asked, page.agrees = [], [], True

    def answer(dialog):
        page.asked.append(dialog.message)
        return dialog.accept() if page.agrees else dialog.dismiss()

    page.on("dialog", answer)
    page.on("pageerror", lambda error: page.faults.append(str(error)))
    page.on("console", lambda entry: entry.type == "error" and page.faults.append(entry.text))
    if account:
        page.goto("/accounts/login/")
        page.get_by_label("Username").fill(site.accounts[account]["username"])
        page.get_by_label("Password").fill(site.accounts[account]["password"])
        page.get_by_role("button", name="Sign in", exact=True).click()
        expect(page.get_by_role("navigation", name="Account")).to_contain_text(account)
    return page


def open_tab(page, name):
    tabs = page.get_by_role("navigation", name="Filing", exact=True)
    link = tabs.get_by_role("link", name=name, exact=True).last
    expect(tabs).to_be_visible()
    if not link.count():
        with page.expect_navigation():
            tabs.get_by_title(name).click()
    link.click()


def upload(page, files):
    """Send files through the page's drop zone, and wait until they are analysed."""
    page.get_by_label("Drop files").set_input_files(files)
    with page.expect_navigation():
        page.get_by_role("button", name="Upload", exact=True).click()
    expect(page.get_by_text("The checks raise")).to_be_visible()
