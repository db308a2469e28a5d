"""Off the straight path: Enter, Back, a second tab, a sign-out and long names."""

from playwright.sync_api import expect

from tests.browser.test_rounds import answer_all, follow, press, says, send_letter
from tests.support.files.folders import SAMPLES
from tests.support.processes.browser import open_page, open_tab, upload

LONG_NAME = "PA_Individual_Market_Unified_Rate_Review_Template_Final_Version_For_Filing_2019.xlsx"


def sign_in_elsewhere(page, site, account):
    tab = page.context.new_page()
    tab.goto("/accounts/login/")
    sign_in(tab, site, account)
    tab.close()


def sign_in(page, site, account):
    page.get_by_label("Username").fill(site.accounts[account]["username"])
    page.get_by_label("Password").fill(site.accounts[account]["password"])
    with page.expect_navigation():
        page.keyboard.press("Enter")


def file_with_a_long_name(actuary):
    files = [
        {
            "name": file.name.replace("urrt.xlsx", LONG_NAME),
            "mimeType": "application/zip",
            "buffer": file.read_bytes(),
        }
        for file in (SAMPLES / "upmc-2019-initial").iterdir()
        if file.suffix == ".xlsx"
    ]
    actuary.get_by_role("link", name="New filing").first.click()
    upload(actuary, files)
    remove = actuary.get_by_role("button", name=f"Remove {LONG_NAME}").bounding_box()
    assert remove["x"] + remove["width"] < actuary.locator(".beside").bounding_box()["x"]
    press(actuary, "Submit to the Department")


def come_back_to_a_what_if(supervisor):
    open_tab(supervisor, "What-if")
    supervisor.get_by_label("gives an average of").fill("9.5%")
    press(supervisor, "Solve")
    open_tab(supervisor, "Summary")
    says(supervisor, "What is asked")
    supervisor.go_back()
    expect(supervisor.locator("#outcome")).to_contain_text("+9.50%")


def answer_through_a_sign_out(actuary, site):
    actuary.reload()
    answer_all(actuary, "As filed.")
    actuary.context.clear_cookies(name="sessionid")
    actuary.get_by_label("Answer to objection 1", exact=True).fill("Typed while signed out.")
    says(actuary, "you are signed out")
    sign_in_elsewhere(actuary, site, "actuary-62560")
    expect(actuary.locator(".saving.failed")).to_have_count(0)
    press(actuary, "Send the answers alone")
    says(actuary, "have been sent")
    says(actuary, "Typed while signed out.")


def keep_the_other_notes(supervisor):
    supervisor.reload()
    notes = [supervisor.get_by_label(f"Note on objection {n}", exact=True) for n in (1, 2)]
    notes[0].fill("Why?")
    notes[1].fill("Not yet.")
    notes[1].press("Enter")
    press(supervisor, "Follow up objection 1")
    expect(supervisor.get_by_text("To be followed up")).to_have_count(1)
    expect(supervisor.get_by_text("Resolved", exact=True)).to_have_count(0)
    expect(notes[1]).to_have_value("Not yet.\n")
    expect(notes[0]).to_have_value("")


def decide_after_a_sign_out(supervisor, site):
    open_tab(supervisor, "Decision")
    reasons = supervisor.get_by_label("Reasons")
    reasons.fill("Our reasons.")
    supervisor.agrees = False
    supervisor.get_by_role("button", name="Disapprove").click()
    assert "The review ends" in supervisor.asked[-1]
    supervisor.agrees = True
    supervisor.context.clear_cookies(name="sessionid")
    press(supervisor, "Disapprove")
    sign_in(supervisor, site, "supervisor")
    expect(reasons).to_have_value("Our reasons.")
    press(supervisor, "Disapprove")
    says(supervisor, "The decision is on record")


def invite_and_think_again(supervisor):
    supervisor.goto("/people/")
    supervisor.get_by_label("Role", exact=True).select_option("reviewer")
    supervisor.get_by_label("E-mail address").fill("new@test.example")
    supervisor.keyboard.press("Enter")
    invite = supervisor.get_by_role("button", name="Send the invitation")
    expect(invite).to_be_focused()
    with supervisor.expect_navigation():
        invite.dblclick()
    link = supervisor.locator("pre").inner_text()
    supervisor.reload()
    expect(supervisor.locator("pre")).to_have_text(link)
    supervisor.agrees = False
    supervisor.get_by_role("button", name="Remove").click()
    assert "Remove new@test.example?" in supervisor.asked[-1]
    supervisor.reload()
    expect(supervisor.get_by_role("heading", level=1)).to_have_text("new@test.example")


def test_nothing_typed_is_lost_and_nothing_is_done_unasked(site, browser):
    actuary, supervisor = (
        open_page(browser, site, name) for name in ("actuary-62560", "supervisor")
    )
    file_with_a_long_name(actuary)
    supervisor.goto(actuary.url)
    come_back_to_a_what_if(supervisor)
    open_tab(supervisor, "Summary")
    follow(supervisor, "Read the drafted letter")
    press(supervisor, "Edit this letter")
    send_letter(supervisor)
    answer_through_a_sign_out(actuary, site)
    keep_the_other_notes(supervisor)
    decide_after_a_sign_out(supervisor, site)
    invite_and_think_again(supervisor)
    assert actuary.faults + supervisor.faults == []
