from playwright.sync_api import expect

from tests.support.processes.browser import open_page, open_tab


def test_from_a_finding_to_its_cell_and_to_the_letter(demo_site, browser):
    page = open_page(browser, demo_site, "actuary-53789")
    page.get_by_role("link", name="Keystone Health Plan Central").first.click()
    open_tab(page, "Findings")
    page.get_by_role("link", name="Change, C63").first.click()
    expect(page.locator("#cited")).to_have_text("500.91")
    expect(page.locator("#cited")).to_be_in_viewport(ratio=1)

    page.get_by_role("link", name="All documents").click()
    page.get_by_role("link", name="cover-letter.pdf", exact=True).click()
    expect(page.get_by_role("row", name="Covered Lives")).to_contain_text("1,376")
    assert page.faults == []
