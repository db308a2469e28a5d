"""A visitor on a phone, from the front door to a premium and a comment."""

from playwright.sync_api import expect

from tests.support.processes.browser import open_page

_SET_UP = """
from ratedesk.demo import market
market.load(issuers=1, years=(2026, 2027))
"""


def test_a_visitor_finds_a_premium_and_comments_on_a_phone(browser, site):
    site.run("manage", "shell", "--no-imports", "-c", _SET_UP)
    page = open_page(browser, site, width=375)

    def follow(role, name):
        with page.expect_navigation():
            page.get_by_role(role, name=name).first.click()
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, page.url

    page.goto("/")
    follow("link", "See proposed and approved rates")
    follow("link", "Look up premiums")
    page.get_by_label("County").select_option("Lancaster")
    page.get_by_label("Age of person 1", exact=True).fill("40")
    follow("button", "Show premiums")
    expect(page.get_by_role("heading", name="4 plans in Lancaster County")).to_be_in_viewport()

    follow("link", "Published rates")
    follow("link", "Individual plans in 2027")
    follow("link", "Example Mutual (fictional)")
    page.get_by_label("Your comment").fill("This is more than I can pay.")
    follow("button", "Send comment")
    expect(page.get_by_text("Your comment has gone")).to_be_in_viewport()
    assert page.faults == []
