"""A whole season, from an empty database, with no issuer's account."""

import json
import re
import shutil
import urllib.request
from datetime import date, timedelta

import pytest
from playwright.sync_api import expect

from ratecalc.generator import Market, uploads
from tests.support.processes.browser import open_page, open_tab, upload
from tests.support.processes.site import Site

YEAR, PASSWORD = 2028, "a long, new password"
RECEIVED = date.today() - timedelta(20)


@pytest.fixture
def empty_site(tmp_path, migrated_folder):
    shutil.copytree(migrated_folder, tmp_path / "data")
    with Site(tmp_path / "data") as site:
        site.serve()
        yield site
        assert "Traceback" not in site.log, site.log


def write(folder, submission):
    folder.mkdir(parents=True)
    for name, data in uploads(submission):
        (folder / name).write_bytes(data)
    return sorted(folder.iterdir())


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def says(page, text):
    expect(page.get_by_role("main")).to_contain_text(text)


def accept(browser, site, link, name):
    page = open_page(browser, site)
    page.goto(link)
    page.get_by_label("First name").fill(name)
    if page.get_by_label("E-mail address").is_enabled():
        page.get_by_label("E-mail address").fill(f"{name.lower()}@test.example")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)
    press(page, "Create the account")
    page.get_by_label("Username").fill(f"{name.lower()}@test.example")
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")
    expect(page.get_by_role("navigation", name="Account")).to_contain_text(name)
    return page


def release(supervisor, stage):
    supervisor.goto("/publication/")
    follow(supervisor, f"Individual {YEAR}")
    supervisor.get_by_label(stage).check()
    supervisor.get_by_label("Now.").check()
    press(supervisor, "Order the release")
    expect(supervisor.get_by_role("row", name=stage)).to_contain_text("Public")


def approve(supervisor, name):
    supervisor.goto("/")
    follow(supervisor, name)
    open_tab(supervisor, "Decision")
    supervisor.get_by_label("Reasons", exact=True).fill("The rates are supported.")
    for waiver in supervisor.get_by_label("Why it may stand").all():
        waiver.fill("It does not move a rate.")
    if supervisor.get_by_label("Not unreasonable").count():
        supervisor.get_by_label("Not unreasonable").check()
        supervisor.get_by_label("Why, in brief").fill("Trend supports it.")
    press(supervisor, "Approve")
    expect(supervisor.get_by_role("heading", level=1)).to_contain_text("Approved")


def served(site):
    with urllib.request.urlopen(f"{site.url}/api/v1/rates/?year={YEAR}") as response:
        return json.load(response)["results"]


@pytest.mark.slow
def test_the_department_runs_a_season_alone(empty_site, browser, tmp_path):
    site, filings = empty_site, Market(issuers=2, plans=3).filings(YEAR)
    revised, other = sorted(filings, key=len, reverse=True)
    for at, filing in enumerate(filings):
        write(tmp_path / "May" / f"FICT-13000000{at}", filing[0])
    name = revised[0].issuer.name

    supervisor = accept(browser, site, re.search(r"http\S+key=\S+", site.log)[0], "Supervisor")
    supervisor.goto("/people/")
    supervisor.get_by_label("E-mail address").fill("reviewer@test.example")
    supervisor.get_by_label("Role", exact=True).select_option("reviewer")
    press(supervisor, "Send the invitation")
    reviewer = accept(browser, site, supervisor.locator("pre").inner_text(), "Reviewer")

    supervisor.goto(f"/years/{YEAR}/")
    for row in supervisor.get_by_role("row").filter(has=supervisor.get_by_role("textbox")).all():
        last_years = row.get_by_role("cell").first.inner_text().split("\n")[0]
        if last_years != "–" and not row.get_by_role("textbox").first.input_value():
            row.get_by_role("textbox").first.fill(last_years)
    press(supervisor, "Save the year")
    says(supervisor, "saved")

    follow(reviewer, "Enter filings")
    reviewer.get_by_label("Day they were received").fill(str(RECEIVED))
    reviewer.get_by_label("A folder of filings").set_input_files(tmp_path / "May")
    press(reviewer, "Sort into filings")
    says(reviewer, "Found 2 filings")
    press(reviewer, "Enter the ticked filings")
    says(reviewer, "Entered 2 of 2 filings")
    release(supervisor, "Proposed rates")

    follow(reviewer, name)
    says(reviewer, "SERFF FICT-13000000")
    open_tab(reviewer, "Questions")
    reviewer.get_by_text("Type another answer").first.click()
    reviewer.get_by_label("Answer to question 1", exact=True).fill("It follows the market.")
    press(reviewer, "Save the answers and checklist")
    says(reviewer, "The typed answer takes its place")
    follow(reviewer, "Edit the year’s lists")
    reviewer.get_by_label("Title").nth(11).fill("Tariffs")
    reviewer.get_by_label("Text").nth(11).fill("Please give the effect of tariffs.")
    press(reviewer, f"Save the lists of {YEAR}")
    follow(reviewer, "Queue")
    follow(reviewer, name)
    open_tab(reviewer, "Objections")
    says(reviewer, "a. Question 12, Tariffs.")
    press(reviewer, "Edit this letter")
    follow(reviewer, "Edit the address")
    reviewer.get_by_label("Signature block").fill("Actuarial Review Division")
    press(reviewer, "Save")
    follow(reviewer, "Review and send")
    says(reviewer, "Please answer through SERFF")
    press(reviewer, "Issue the letter")
    follow(reviewer, "Letter as plain text")
    expect(reviewer.get_by_label("Closing")).to_have_value(re.compile("Actuarial Review Division"))
    asked = [each.input_value() for each in reviewer.get_by_label("Objection ").all()]

    open_tab(reviewer, "Revise")
    upload(reviewer, write(tmp_path / "July", revised[-1]))
    open_tab(reviewer, "Objections")
    follow(reviewer, "Record answers from SERFF")
    response = tmp_path / "response.txt"
    response.write_text("\n\n".join(f"Question {each}\nResponse: Revised." for each in asked))
    reviewer.get_by_label("The response letter").set_input_files(response)
    press(reviewer, "Split it by question")
    expect(reviewer.get_by_label(f"Answer to objection {len(asked)}")).to_have_value("Revised.")
    press(reviewer, "Record the answers")
    says(reviewer, "with submission 2")
    open_tab(reviewer, "Record")
    says(reviewer, f"(on behalf of {name})")

    for each in (name, other[0].issuer.name):
        approve(supervisor, each)
    assert served(site) == []
    release(supervisor, "Final rates")
    rates = {(each["plan_id"], each["rating_area"]): each for each in served(site)}
    filed = [*revised[-1].pricing.rate_sets(), *other[0].pricing.rate_sets()]
    assert len(rates) == len(filed)
    for each in filed:
        premiums = rates[each.plan, each.area]["non_tobacco"]
        assert [int(premium.replace(".", "")) for premium in premiums] == each.non_tobacco
    assert supervisor.faults + reviewer.faults == []
