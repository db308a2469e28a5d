"""A review from first submission to approval, as its three people see it."""

from playwright.sync_api import expect

from tests.support.files.folders import SAMPLES
from tests.support.processes.browser import open_page, open_tab, upload

REVISED = sorted((SAMPLES / "upmc-2019-revised").iterdir())
RATES = SAMPLES / "upmc-2019-revised" / "rates.xls"


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("main").get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    with page.expect_navigation():
        page.get_by_role("main").get_by_role("link", name=name).first.click()


def says(page, text):
    expect(page.get_by_role("main")).to_contain_text(text)


def keep_only(reviewer, *titles):
    """Remove the drafted objections whose titles hold none of these words."""
    fields = reviewer.get_by_label("Title of objection").all()
    drafted = [field.input_value() for field in fields]
    for number, title in reversed(list(enumerate(drafted, 1))):
        if not any(words in title for words in titles):
            press(reviewer, f"Remove objection {number}")


def send_letter(reviewer):
    follow(reviewer, "Review and send")
    press(reviewer, "Send to the issuer")
    expect(reviewer.get_by_role("heading", level=1)).to_contain_text("Awaiting issuer")


def answer_all(actuary, text):
    open_tab(actuary, "Objections")
    says(actuary, "Answers are due")
    for box in actuary.get_by_label("Answer to objection").all():
        box.fill(text)


def survive_a_clash_and_a_lost_connection(reviewer, colleague):
    mine, theirs = (page.get_by_label("Text of objection 1") for page in (reviewer, colleague))
    theirs.fill("A colleague's words.")
    says(colleague, "Saved")
    reviewer.route("**/edit/", lambda route: route.abort(), times=1)
    mine.fill("Please lower the margin.")
    says(reviewer, "Ratedesk cannot be reached")
    expect(reviewer.locator(".clash")).to_contain_text("A colleague's words.")
    expect(mine).to_have_value("Please lower the margin.")
    reviewer.get_by_role("button", name="Save mine over theirs").click()
    says(reviewer, "Saved")
    assert all("Failed to load resource" in fault for fault in reviewer.faults)
    reviewer.faults.clear()


def test_two_rounds_and_three_submissions_to_approval(site, browser):
    actuary, reviewer, supervisor = people = [
        open_page(browser, site, name) for name in ("actuary-62560", "reviewer", "supervisor")
    ]
    actuary.get_by_role("link", name="New filing").first.click()
    upload(actuary, sorted((SAMPLES / "upmc-2019-initial").iterdir()))
    press(actuary, "Submit to the Department")

    # The first letter is there to be read, and one click makes it a draft.
    reviewer.reload()
    follow(reviewer, "UPMC Health Coverage")
    open_tab(reviewer, "Objections")
    says(reviewer, "$534.20")
    press(reviewer, "Edit this letter")
    keep_only(reviewer, "Projected Allowed Claims", "risk adjustment", "Profit")
    supervisor.goto(reviewer.url)
    survive_a_clash_and_a_lost_connection(reviewer, supervisor)
    reviewer.get_by_text("Expenses, taxes and fees").click()
    reviewer.get_by_label("Derivation of income tax").check()
    # Typed and not yet saved when the page is left.
    reviewer.get_by_label("Title of objection 1").fill("The profit margin")
    press(reviewer, "Add the ticked questions")
    send_letter(reviewer)

    # The first revision forgets its rates table, and explains one change only.
    answer_all(actuary, "Corrected in the revision.")
    says(actuary, "1. The profit margin")
    says(actuary, "Please lower the margin.")
    exhibit = {"name": "tax.txt", "mimeType": "text/plain", "buffer": b"21% of profit"}
    with actuary.expect_navigation():
        actuary.get_by_label("Attach files to answer 4").set_input_files(exhibit)
    follow(actuary, "Upload a revision")
    upload(actuary, [file for file in REVISED if file != RATES])
    tie = actuary.get_by_label("Objection behind the change to Profit")
    tie.select_option(label="Letter 1, no. 1: The profit margin")
    press(actuary, "Send the answers and this revision")

    reviewer.reload()
    expect(reviewer.locator("#objection-2")).to_contain_text("Gone in submission 2")
    expect(reviewer.locator("#objection-3")).to_contain_text("Still there")
    expect(reviewer.locator("#objection-1")).to_contain_text("Given as the reason")
    expect(reviewer.locator("#objection-4")).to_contain_text("tax.txt")
    for number in (1, 2, 4):
        press(reviewer, f"Resolve objection {number}")
    press(reviewer, "Follow up objection 3")
    press(reviewer, "Object to these changes")
    send_letter(reviewer)

    answer_all(actuary, "The rates table is now replaced.")
    for words in ("Follows up objection 3 of letter 1", "$229.91", "Undisclosed changes"):
        says(actuary, words)
    follow(actuary, "Upload a revision")
    upload(actuary, [RATES])
    actuary.get_by_label("Reason for the change to Rates table").fill("It was left out.")
    press(actuary, "Send the answers and this revision")

    reviewer.reload()
    says(reviewer, "explained every changed input of submission 3")
    says(reviewer, "Gone in submission 3")
    open_tab(reviewer, "Decision")
    reviewer.get_by_label("Reasons").fill("Both letters are answered.")
    press(reviewer, "Recommend approval")

    supervisor.goto(reviewer.url)
    decision = supervisor.locator("form", has_text="Decide on submission 3")
    for box in decision.get_by_role("textbox").all():
        box.fill("It moves no rate.")
    press(supervisor, "Approve")
    expect(supervisor.get_by_role("heading", level=1)).to_contain_text("Approved")
    rate = site.get("rates/", "api-client")["results"][0]
    assert rate["non_tobacco"][rate["ages"].index("21")] == "230.73"
    assert [fault for page in people for fault in page.faults] == []


def test_the_demo_shows_a_finished_review_and_an_open_round(demo_site):
    def rounds(issuer):
        (filing,) = demo_site.get("filings/", f"actuary-{issuer}")["results"]
        letters = demo_site.get(f"filings/{filing['id']}/rounds/", f"actuary-{issuer}")["results"]
        return filing["status"], [(each["state"], each["revision"]) for each in letters]

    assert rounds("62560") == ("approved", [("answered", 2), ("answered", 3)])
    assert rounds("53789") == ("awaiting_issuer", [("awaiting answers", None)])


def test_the_demo_flags_what_the_real_revision_did_not_disclose(demo_site, browser):
    (filing,) = demo_site.get("filings/", "actuary-62560")["results"]
    page = open_page(browser, demo_site, "reviewer")
    page.goto(f"/filings/{filing['id']}/2/comparison/")
    flagged = page.locator("summary", has_text="Not explained")
    expect(flagged).to_contain_text(["Experience", "Trend", "Other adjustments"])
