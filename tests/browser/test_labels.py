from playwright.sync_api import expect

from ratecalc.report import report
from tests.support.engine.filings import analysis_of
from tests.support.engine.relabelled import (
    AS_A_FACTOR,
    NEW_FACTOR,
    REWORDED,
    uploads_with_new_factor,
)
from tests.support.processes.browser import open_page, open_tab, upload
from tests.support.processes.servers import wait_for


def test_a_new_factor_and_three_reworded_rows_reach_a_full_review(site, browser, tmp_path):
    files = [tmp_path / each.name for each in uploads_with_new_factor()]
    for path, each in zip(files, uploads_with_new_factor(), strict=True):
        path.write_bytes(each.data)
    actuary = open_page(browser, site, "actuary-53789")
    actuary.get_by_role("link", name="New filing").click()
    upload(actuary, files)
    actuary.get_by_role("button", name="Submit to the Department").click()
    expect(actuary.get_by_role("main")).to_contain_text("has been sent")

    page = open_page(browser, site, "reviewer")
    page.goto(f"{site.url}/filings/1/1/summary/")
    expect(page.get_by_role("row", name="Index rate").first).to_contain_text("Not recomputed")
    page.get_by_role("link", name="Settle").click()
    page.get_by_role("link", name="Say what it is").click()
    expect(page.locator("#cited")).to_have_text(NEW_FACTOR)
    page.get_by_label("It is").select_option(AS_A_FACTOR.meaning)
    page.get_by_role("button", name="Preview").click()
    effect = page.get_by_role("region", name="With this mapping")
    expect(effect.get_by_role("row", name="Index rate").first).to_contain_text("$436.86")
    page.get_by_role("button", name="Apply").dblclick()

    def settled():
        found = site.get("filings/1/submissions/1/labels/", "reviewer")["labels"]
        return all(each["meaning"] for each in found) and found

    assert {each["text"] for each in wait_for(settled, "the analysis")} == set(REWORDED.values())
    page.goto(f"{site.url}/filings/1/1/labels/")
    expect(page.get_by_role("button", name="Undo")).to_have_count(1)
    open_tab(page, "Summary")
    expect(page.get_by_role("main")).not_to_contain_text("Not recomputed")
    found = site.get("filings/1/submissions/1/findings/", "reviewer")["results"]
    clean = report(analysis_of("khpc-2020"))["findings"]
    assert {(f["rule"], f["subject"]) for f in found} == {(f["rule"], f["subject"]) for f in clean}
    assert actuary.faults + page.faults == []
