"""An exchange that has only the API: shopping, renewal, and the exports read back."""

import csv
import io
from datetime import date

import pytest
from django.db import transaction

from filings.models.people import Carrier
from ratecalc import generator
from ratecalc.development.bundle import Bundle
from ratecalc.generator.service_area import service_area
from ratecalc.generator.workbook import save
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload
from reviews.history.loading import load_source
from reviews.history.sources import Source, from_uploads
from reviews.models.approved_rates import ApprovedRenewal
from tests.reviews.test_quotes import ask
from tests.support.application.app import actuary_of, api_as, pages_as
from tests.support.application.approved import PLAN, approved, pull, rate_set
from tests.support.application.publication import release
from tests.support.engine.designs import OVERHAULED, YEAR, submission

pytestmark = pytest.mark.django_db

INSIDE, OUTSIDE = "15001", "15003"
EXPORTS = "rates", "plans", "service-areas", "crosswalk"


def load(supervisor, year):
    """The overhauled issuer's filing. It serves its last county only in part."""
    filed = submission(OVERHAULED, year)
    actuary_of(filed.issuer.id)
    [sheet], counties = service_area(filed), filed.issuer.served(year)
    sheet.put(f"E{12 + len(counties)}", "Yes", f"{INSIDE}, 15002")
    files = [f for f in generator.uploads(filed) if not f.name.endswith(".pdf")]
    files = [Upload(f.name, save([sheet])) if "service" in f.name else f for f in files]
    result = load_source(supervisor, Source(str(year), files))
    assert result["loads"], result
    return filed


def download(client, route, form="csv", **filters):
    answer = client.get(f"/api/v1/{route}/", {"format": form, "year": YEAR, **filters})
    content = answer.getvalue()
    assert (answer.status_code, int(answer["Content-Length"])) == (200, len(content))
    return Upload(f"{route}.{form}", content)


@pytest.mark.slow
def test_a_client_shops_by_zip_code_and_renews_last_years_plan(supervisor, client):
    load(supervisor, YEAR - 1)
    release(YEAR - 1)
    filed = load(supervisor, YEAR)
    assert [pull(client, route, year=YEAR)[0] for route in EXPORTS] == [[]] * 4
    assert [download(client, route).data.count(b"\n") for route in EXPORTS] == [1] * 4
    release(YEAR)
    before, after = filed.issuer.served(YEAR - 1), filed.issuer.served(YEAR)
    county, left = after[-1], next(each for each in before if each not in after)

    def shop(**where):
        household = {"date": f"{YEAR}-01-01", "market": "individual", "members": [{"age": 40}]}
        asked = household | {"county": county.fips} | where
        return client.post("/api/v1/quotes/", asked, "application/json").json()["results"]

    def renewal(plan, county):
        found, _ = pull(client, "crosswalk", year=YEAR, plan=plan, county=county.fips)
        return [each["new_plan_id"] for each in found]

    assert shop(zip_code=OUTSIDE) == []
    assert all("only in part" in quote["notes"][-1] for quote in shop())
    quotes = {quote["plan_id"]: quote for quote in shop(zip_code=f"{INSIDE}-1234")}
    assert set(quotes) == {plan.id for plan in filed.pricing.plans.values()}
    assert not any("only in part" in str(quote["notes"]) for quote in quotes.values())
    for design, plan in filed.pricing.plans.items():
        old = filed.prior.plans[design].id
        assert (renewal(old, county), renewal(old, left)) == ([plan.id], [None])
    assert any(filed.prior.plans[design].id not in quotes for design in filed.pricing.plans)

    plans, _ = pull(client, "plans", year=YEAR, county=county.fips, metal="silver")
    silver = next(plan for plan in plans if plan["on_exchange"])
    variants = {each["variant_id"][-2:]: each for each in silver["variants"]}
    assert [round(variants[code]["av"], 1) for code in ("02", "04", "05")] == [1, 0.7, 0.9]
    assert (variants["02"]["out_of_pocket"], variants["06"]["deductible"]) == ("0.00", "0.00")
    assert quotes[silver["plan_id"]]["deductible"] == variants["01"]["deductible"]
    assert silver["partial_counties"] == {county.fips: [INSIDE, "15002"]}
    assert (silver["service_area_id"], silver["network_id"][:3]) == ("PAS001", "PAN")
    assert 0.9 < silver["ehb_share"] <= 1

    form = {"coverage": f"individual-{YEAR}-01", "county": county.name, "age1": 40}
    page = client.get("/public/premiums/", form | {"zip_code": INSIDE}).text
    assert f"maximum <strong>${float(variants['01']['out_of_pocket']):,.0f}<" in page
    assert "0 plans" in client.get("/public/premiums/", form | {"zip_code": OUTSIDE}).text

    pages = pages_as(supervisor)
    narrowed = pages.get(f"/market/{YEAR}/individual/counties/").context["narrowed"]
    assert set(narrowed) == {each.name for each in before if each not in after}
    impact = pages.get(f"/market/{YEAR}/individual/members/").context["impact"]
    assert any(group.renewal["relabelled"] for group in impact.hardest_hit)
    assert {name for group in impact.without_plan for name in group.counties} == set(narrowed)
    assert sum(band.share for band in impact.bands) == pytest.approx(1)


@pytest.mark.slow
def test_each_export_reads_back_unchanged(supervisor):
    api = api_as(supervisor)

    def served():
        found = {route: pull(api, route, year=YEAR)[0] for route in EXPORTS}
        for each in found["rates"]:
            del each["id"], each["approved_at"]
        return found

    with transaction.atomic():
        issuer = load(supervisor, YEAR).issuer.id
        first, files = served(), [download(api, route) for route in EXPORTS]
        xml = download(api, "rates", "xml")
        transaction.set_rollback(True)
    assert all(first.values())
    readings = [read_document(file) for file in (xml, *files)]
    assert [(each.error, each.not_understood) for each in readings] == [("", [])] * 5
    assert len({each.kind for each in readings}) == 4
    assert Bundle(readings[:1]).rates.sets == Bundle(readings[1:2]).rates.sets != []
    actuary_of(issuer)
    [source] = from_uploads(files)
    assert load_source(supervisor, source)["loads"]
    assert all(plan["variants"] for plan in first["plans"])
    assert served() == first


def test_what_is_unknown_is_null_and_text_stays_text(reviewer):
    named = {"hios_id": PLAN, "name": "=1+1", "metal": "Gold"}
    approved(rate_set(100), plans=[named]).plans.update(service_area="42071")
    api = api_as(reviewer)
    [plan], [area] = pull(api, "plans")[0], pull(api, "service-areas")[0]
    unknown = "variants", "ehb_share", "network_id", "service_area_id"
    assert [plan[name] for name in unknown] == [None] * 4
    assert ask(api, {"age": 40}).json()["results"][0]["deductible"] is None
    file = download(api, "plans")
    [row] = csv.DictReader(io.StringIO(file.data.decode()))
    assert (row["PlanMarketingName"], row["ServiceAreaId"]) == ("'=1+1", area["service_area_id"])
    assert "=1+1" in [figure.value for figure in read_document(file).figures.values()]


def test_several_issuers_xml_is_a_list_of_groups(reviewer):
    approved(rate_set(100, tobacco=5))
    approved(rate_set(200, plan="99002PA0010001"))
    api = api_as(reviewer)
    assert download(api, "rates", "xml").data.count(b"<qhpApplicationRateGroupVO>") == 2
    read = read_document(download(api, "rates", "xml", issuer=PLAN[:5]))
    assert Bundle([read]).rates.sets == [rate_set(100, tobacco=5)]


def test_a_renewal_follows_the_narrowest_place_and_the_approval_in_force(reviewer):
    approval, api = approved(rate_set(100)), api_as(reviewer)
    shared = {"carrier": approval.filing.carrier, "market": "individual", "plan_year": YEAR}
    places = {"rest": {}, "county": {"42071": []}, "zip": {"42071": [INSIDE], "42011": [INSIDE]}}
    for new, counties in places.items():
        approval.renewals.create(**shared, old_plan=PLAN, new_plan=new, counties=counties)

    def renewals(**filters):
        return [each["new_plan_id"] for each in pull(api, "crosswalk", **filters)[0]]

    assert renewals(county="Lancaster", zip_code=INSIDE) == ["zip"]
    assert renewals(county="Lancaster", zip_code=OUTSIDE) == ["county"]
    assert renewals(county="Berks", zip_code=OUTSIDE) == renewals(county="York") == ["rest"]
    assert renewals(county="Berks") == ["rest", "zip"]
    assert api.get("/api/v1/crosswalk/", {"zip_code": INSIDE}).status_code == 400
    since = pull(api, "crosswalk")[1]["as_of"]
    assert renewals(changed_since=since) == []
    refiled = approved(rate_set(200, (date(YEAR, 7, 1), date(YEAR, 12, 31))))
    assert renewals(changed_since=since) == renewals() == list(places)
    assert ApprovedRenewal.objects.filter(disposition=refiled).count() == 3


def test_a_quote_is_never_stale(reviewer, client):
    api = api_as(reviewer)

    def quoted(asker):
        household = {"county": "York", "date": "2024-01-01", "market": "individual"}
        asked = household | {"members": [{"age": 0}]}
        answer = asker.post("/api/v1/quotes/", asked, content_type="application/json")
        return [(each["premium"], each["carrier"][:7]) for each in answer.json()["results"]]

    approved(rate_set(100))
    assert (quoted(api), quoted(client)) == ([("1.00", "Fiction")], [])
    release(YEAR)
    approved(rate_set(200))
    assert (quoted(api), quoted(client)) == ([("2.00", "Fiction")], [("1.00", "Fiction")])
    Carrier.objects.update(name="Renamed")
    assert quoted(api) == [("2.00", "Renamed")]
