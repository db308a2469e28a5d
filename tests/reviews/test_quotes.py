import pytest

from reviews.models.approved_rates import ApprovedPlan
from tests.support.application.app import api_as, sent
from tests.support.application.approved import QUARTERS, approved, pull, rate_set
from tests.support.application.decisions import approve
from tests.support.application.publication import release

pytestmark = pytest.mark.django_db


def ask(api, *members, county="Lancaster", date="2024-01-01", market="individual"):
    household = {"county": county, "date": date, "market": market, "members": members}
    return api.post("/api/v1/quotes/", household, format="json")


def test_the_lancaster_household_on_keystone_centrals_bronze_plan(reviewer, client):
    api, submission = api_as(reviewer), sent("khpc-2020")
    family = [{"age": age, "tobacco": False} for age in (45, 43, 19, 17, 15, 10)]
    assert ask(api, *family, date="2020-01-01").json()["results"] == []
    approve(submission)
    catastrophic, bronze = ask(api, *family, date="2020-01-01").json()["results"]
    assert (bronze["plan_id"], bronze["metal"]) == ("53789PA0100008", "Bronze")
    assert bronze["premium"] == "1743.14"
    assert [member["charged"] for member in bronze["members"]] == [True] * 5 + [False]
    assert (bronze["limited"], bronze["needs_exemption"], bronze["notes"]) == (False, False, [])
    assert (catastrophic["limited"], catastrophic["needs_exemption"]) == (True, True)
    young = ask(api, {"age": 29}, date="2020-01-01").json()["results"][0]
    assert (young["limited"], young["needs_exemption"]) == (True, False)
    assert "under 30" in young["notes"][0]
    # The Plan Design Summary says "All" of areas 6, 7 and 9, which have 21 counties.
    assert [len(plan["counties"]) for plan in pull(api, "plans")[0]] == [21, 21]
    release(2020)
    form = {"coverage": "individual-2020-01", "county": "Lancaster", "age1": 29}
    assert "Deductible <strong>$8150 Med/Rx Combined<" in client.get("/public/premiums/", form).text


def test_small_group_is_priced_by_the_quarter_and_the_age_on_the_day(reviewer):
    quarters = (rate_set(10000 * (n + 1), q, tobacco=5) for n, q in enumerate(QUARTERS))
    approved(*quarters, market="small_group")
    api, member = api_as(reviewer), {"date_of_birth": "2003-04-02", "tobacco": True}
    found = [
        ask(api, member, date=day, market="small_group").json()["results"][0]
        for day in ("2024-03-31", "2024-04-01", "2024-04-02")
    ]
    assert [each["premium"] for each in found] == ["106.05", "206.05", "207.05"]
    assert [each["members"][0]["age"] for each in found] == [20, 20, 21]
    assert ask(api, member).json()["results"] == []


def test_the_service_area_counts_where_it_is_known(reviewer):
    approved(rate_set(100))
    api = api_as(reviewer)

    def notes(county):
        return [each["notes"] for each in ask(api, {"age": 40}, county=county).json()["results"]]

    assert "Ask the issuer if it is sold in York County" in notes("York")[0][0]
    assert notes("Erie") == []
    ApprovedPlan.objects.update(service_area="42011 42071", partial_counties={"42011": ["19601"]})
    assert (notes("York"), notes("Lancaster")) == ([], [[]])
    assert notes("Berks") == [["Sold only in part of Berks County: ZIP 19601."]]


def test_a_household_that_cannot_be_rated_is_a_400_that_says_where(reviewer):
    api, adult = api_as(reviewer), {"age": 40}
    for answer, said in [
        (ask(api, adult, {"age": 40, "tobaco": True}), "members.1.tobaco: Not known here. Is “tob"),
        (ask(api, {}), "members.0: Give either"),
        (ask(api, {"age": 1, "date_of_birth": "2023-01-01"}), "members.0: Give either"),
        (ask(api, {"age": -1}), "members.0.age: "),
        (ask(api, adult, {"date_of_birth": "2024-01-02"}), "members.1.date_of_birth: "),
        (ask(api), "members: "),
        (ask(api, adult, county="Schutkill"), "Is Schuylkill meant?"),
    ]:
        assert answer.status_code == 400
        assert said in answer.json()["detail"]


def test_parents_under_21_are_always_charged(reviewer, client):
    """At $100 for a child and a dollar more for each band: $106 + $105 + 3 × $100."""
    approved(rate_set(10000))
    release(2024)
    ages, roles = (20, 19, 3, 2, 1, 0), ("subscriber", "spouse", *["child"] * 4)
    api = api_as(reviewer)
    family = [{"age": a, "relationship": role} for a, role in zip(ages, roles, strict=True)]
    said, unsaid = ask(api, *family).json(), ask(api, *({"age": age} for age in ages)).json()
    assert (said["results"][0]["premium"], said["assumptions"]) == ("511.00", [])
    assert (unsaid["results"][0]["premium"], len(unsaid["assumptions"])) == ("311.00", 2)
    assert ask(api, {"age": 20, "relationship": "spouse", "child": True}).status_code == 400

    def look_up(ages, roles=()):
        form = {"coverage": "individual-2024-01", "county": "Lancaster"}
        form |= {f"age{n}": age for n, age in enumerate(ages, 1)}
        form |= {f"relationship{n}": role for n, role in enumerate(roles, 1)}
        return client.get("/public/premiums/", form).text

    assert look_up(ages).count("Say whether this is the subscriber") == 2
    assert "$511.00" in look_up(ages, roles[:2])
    assert "Say whether" not in look_up((45, 43, 19, 17, 15, 10))
