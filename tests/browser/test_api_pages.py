from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.processes.browser import open_page
from tests.support.processes.servers import wait_for

WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}


def test_a_new_token_works_in_the_offline_docs(site, browser):
    page, requested = open_page(browser, site, "reviewer"), []
    page.on("request", lambda request: requested.append(request.url))
    page.goto("/tokens/")
    page.get_by_label("Name").fill("Nightly sync")
    page.get_by_label("Work on filings").check()
    page.get_by_role("button", name="Create the token").click()
    secret = page.locator("#secret").inner_text()

    page.get_by_role("link", name="the API").click()
    page.get_by_role("button", name="Authorize").first.click()
    page.get_by_label("auth-bearer-value").fill(secret)
    page.get_by_role("button", name="Apply credentials").click()
    page.get_by_role("button", name="Close", exact=True).click()
    listing = page.locator("#operations-filings-filings_list .opblock-summary-control")
    # Of a long list, the page draws only what is in view.
    wait_for(lambda: listing.count() or page.mouse.wheel(0, 400), "the route", seconds=30)
    listing.click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"results": []')
    assert not Axe().run(page, options=WCAG).response["violations"]
    assert page.faults == []
    assert [url for url in requested if not url.startswith((site.url, "data:"))] == []
