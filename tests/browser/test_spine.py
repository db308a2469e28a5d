import pytest
from playwright.sync_api import expect

from tests.support.files.folders import SAMPLES
from tests.support.processes.browser import open_page, open_tab, upload


@pytest.mark.parametrize("site", ["production"], indirect=True)
def test_from_upload_to_approved_rates(site, browser):
    actuary = open_page(browser, site, "actuary-62560")
    actuary.get_by_role("link", name="New filing").click()
    upload(actuary, sorted((SAMPLES / "upmc-2019-initial").iterdir()))
    open_tab(actuary, "Findings")
    expect(actuary.get_by_role("main")).to_contain_text("$534.20")
    open_tab(actuary, "Draft")
    actuary.get_by_role("button", name="Submit to the Department").click()

    open_tab(actuary, "Revise")
    upload(actuary, sorted((SAMPLES / "upmc-2019-revised").iterdir()))
    actuary.get_by_role("button", name="Submit to the Department").click()
    expect(actuary.get_by_role("main")).to_contain_text("Submission 2 has been sent")
    assert site.get("rates/", "api-client")["results"] == []

    supervisor = open_page(browser, site, "supervisor")
    supervisor.get_by_role("link", name="UPMC Health Coverage").click()
    open_tab(supervisor, "Comparison")
    drivers = supervisor.get_by_role("table", name="What moved the average rate change")
    expect(drivers.get_by_role("row", name="Risk adjustment")).to_contain_text("+1.70")
    expect(supervisor.get_by_role("insertion").first).to_be_visible()
    drivers.get_by_role("link", name="-$29.97").click()
    expect(supervisor.get_by_role("dialog")).to_contain_text("A typed input")
    supervisor.keyboard.press("Escape")
    open_tab(supervisor, "Decision")
    expect(supervisor.get_by_role("button", name="Approve", exact=True)).to_be_enabled()
    supervisor.get_by_label("Reasons").fill("The revision answers the findings.")
    for waiver in supervisor.get_by_label("Why it may stand").all():
        waiver.fill("It does not move a rate.")
    supervisor.get_by_role("button", name="Approve", exact=True).click()
    expect(supervisor.get_by_role("heading", level=1)).to_contain_text("Approved")
    assert "Its rates go into force for 1/1/2019" in supervisor.asked[-1]

    rate = site.get("rates/", "api-client")["results"][0]
    assert rate["non_tobacco"][rate["ages"].index("21")] == "230.73"
    assert actuary.faults + supervisor.faults == []
