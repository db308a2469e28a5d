"""Every page passes axe, logs no error and fits a desk and a phone, and a review needs no mouse."""

from urllib.parse import urlsplit

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from django.contrib.staticfiles import finders
from playwright.sync_api import expect

from tests.support.files.folders import SAMPLES
from tests.support.processes.browser import open_page
from tests.support.staged.rendered import browser_routes, is_page, render
from tests.support.staged.world import staged

# Neither pages, downloads nor POST alone. Any other route must be visited.
NO_PAGE_OF_THEIR_OWN = {
    "filing",
    "markets",
    "coming-year",
    "source",
    "mfa_download_recovery_codes",
    "account_set_password",
    "openid_connect_login",
    "openid_connect_callback",
    "openid_connect_logout_callback",
    "openid_connect_backchannel_logout",
}
# Swagger UI draws it from the live schema, so test_api_pages.py audits it on a running site.
DRAWN_BY_SCRIPT = "api:docs"
PHONE = 390
AUDIT = """async () => {
  for (const each of document.querySelectorAll("main details")) each.open = true;
  // The rows of a long table come from one piece of template, and colours are slow to check.
  const exclude = ["tbody > tr:nth-child(n + 9)", "option:nth-child(n + 9)"];
  const { violations } = await axe.run({ exclude }, { resultTypes: ["violations"] });
  const found = violations.map((each) => `${each.id}: ${each.nodes[0].html.slice(0, 160)}`);
  const { scrollWidth, clientWidth } = document.documentElement;
  return scrollWidth > clientWidth ? [...found, `${scrollWidth} pixels wide`] : found;
}"""


@pytest.fixture(scope="module")
def rendered(django_db_setup, django_db_blocker):
    with staged(django_db_blocker) as world:
        return render(world)


def route_of(response):
    match = response.wsgi_request.resolver_match
    return match.view_name if match else None


@pytest.mark.django_db
def test_every_route_that_shows_a_page_is_visited(rendered):
    pages, others = rendered
    assert all(map(is_page, pages))
    visited = {route_of(page) for page in pages if page.status_code == 200}
    assert set(browser_routes()) - visited - others - NO_PAGE_OF_THEIR_OWN == set()


def test_no_page_has_a_violation_an_error_or_a_sideways_scroll(rendered, browser):
    pages = [page for page in rendered[0] if route_of(page) != DRAWN_BY_SCRIPT]
    tab, faults = open_page(browser), {}

    def serve(route):
        path = urlsplit(route.request.url).path
        if path.startswith("/static/"):
            route.fulfill(path=finders.find(path.removeprefix("/static/")))
        elif route.request.is_navigation_request():
            page = pages[int(path.strip("/"))]
            route.fulfill(body=page.content, headers=dict(page.headers))
        else:
            route.fulfill(status=204)  # A page that polls for progress stays as it is.

    tab.route("**/*", serve)
    tab.add_init_script(AXE_SCRIPT)
    for number, page in enumerate(pages):
        assert "default-src 'self'" in page["Content-Security-Policy"]
        tab.goto(f"http://localhost/{number}")
        found = tab.evaluate(AUDIT)
        tab.set_viewport_size({"width": PHONE, "height": 800})
        if (width := tab.evaluate("document.documentElement.scrollWidth")) > PHONE:
            found.append(f"{width} pixels wide on a phone")
        tab.set_viewport_size({"width": 1280, "height": 800})
        if found := found + tab.faults:
            faults[f"{page.wsgi_request.path} as {page.wsgi_request.user}"] = found
        tab.faults.clear()
    assert not faults, "\n".join(f"{where}: {found}" for where, found in faults.items())

    # The audit can fail.
    tab.set_content(f"<pre>{'wide ' * 500}</pre><input>")
    found = " ".join(tab.evaluate(AUDIT))
    assert "label: <input>" in found
    assert "pixels wide" in found


class Keyboard:
    """Someone who has Tab, Enter and the letters, and must see where the focus is."""

    def __init__(self, browser, site, account):
        self.page = page = open_page(browser, site)
        page.goto("/")
        self.write("Username", account)
        self.write("Password", site.accounts[account]["password"])
        self.use("button", "Sign in")

    def reach(self, locator):
        target = locator.first.element_handle()
        for _ in range(200):
            if target.evaluate("each => each === document.activeElement"):
                assert target.evaluate("each => getComputedStyle(each).outlineStyle") != "none"
                return
            self.page.keyboard.press("Tab")
        pytest.fail(f"Tab never reaches {locator}")

    def use(self, role, name):
        self.reach(self.page.get_by_role(role, name=name))
        with self.page.expect_navigation():
            self.page.keyboard.press("Enter")

    def write(self, label, text):
        boxes = self.page.get_by_role("textbox", name=label).all()
        assert boxes, label
        for box in boxes:
            self.reach(box)
            self.page.keyboard.type(text)

    def sees(self, text):
        expect(self.page.get_by_role("main")).to_contain_text(text)


def test_from_upload_to_approval_by_keyboard_alone(site, browser):
    actuary = Keyboard(browser, site, "actuary-53789")
    actuary.use("link", "New filing")
    with actuary.page.expect_file_chooser() as chooser:
        actuary.reach(actuary.page.get_by_label("Drop files"))
        actuary.page.keyboard.press("Space")
    chooser.value.set_files(sorted((SAMPLES / "khpc-2020").iterdir()))
    actuary.use("button", "Upload")
    actuary.sees("The checks raise")
    actuary.use("button", "Submit to the Department")

    supervisor = Keyboard(browser, site, "supervisor")
    supervisor.use("link", "Keystone Health Plan Central")
    supervisor.use("link", "The documents differ")
    supervisor.reach(supervisor.page.get_by_role("button", name="Accept", exact=True))
    supervisor.page.keyboard.press("Enter")
    expect(supervisor.page.get_by_role("button", name="Undo")).to_be_focused()
    supervisor.use("link", "Go to the letter")
    supervisor.use("button", "Edit this letter")
    supervisor.use("link", "Review and send")
    supervisor.use("button", "Send to the issuer")

    actuary.use("link", "My filings")
    actuary.use("link", "Answer letter 1")
    actuary.write("Answer to objection", "It is catastrophic.")
    actuary.use("button", "Send the answers alone")

    supervisor.use("link", "Summary")
    supervisor.use("link", "Read the answers")
    supervisor.sees("It is catastrophic.")
    supervisor.use("button", "Resolve objection 1")
    supervisor.use("link", "Decision")
    supervisor.write("Reasons", "It holds.")
    for waiver in supervisor.page.get_by_label("Why it may stand").all():
        supervisor.reach(waiver)
        supervisor.page.keyboard.type("A label.")
    supervisor.use("button", "Approve")
    supervisor.sees("Submission 1 approved")
    assert actuary.page.faults + supervisor.page.faults == []
