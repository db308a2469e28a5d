from playwright.sync_api import expect

from tests.support.processes.browser import open_page, open_tab


def test_from_a_second_opinion_to_a_solved_what_if(demo_site, browser):
    page = open_page(browser, demo_site, "reviewer")
    filings = demo_site.get("filings/", "reviewer")["results"]
    page.goto(f"/filings/{next(f['id'] for f in filings if f['issuer_id'] == '53789')}/")
    panel = page.get_by_role("dialog")
    page.get_by_role("link", name="$595.30").click()
    expect(panel).to_contain_text("$419.38 ÷ 0.704")
    panel.get_by_role("link", name="Table 5, Projected Paid to Allowed Ratio").click()
    expect(panel).to_contain_text("A typed input")
    panel.get_by_role("button", name="Back").click()
    expect(panel).to_contain_text("It follows from its inputs")
    panel.get_by_role("button", name="Close").click()

    open_tab(page, "Second opinion")
    expect(page.get_by_role("img", name="Projected allowed claims PMPM")).to_be_visible()
    page.get_by_role("link", name="Open as a what-if").first.click()
    outcome = page.locator("#outcome")
    expect(outcome).to_contain_text("filed -7.98%")
    page.wait_for_load_state()
    page.get_by_label("Credibility of the experience", exact=True).fill("")
    expect(outcome).to_contain_text("as filed")
    page.get_by_label("gives an average of").fill("-9%")
    page.keyboard.press("Enter")
    expect(outcome).to_contain_text("gives -9.00%")
    assert page.faults == []
