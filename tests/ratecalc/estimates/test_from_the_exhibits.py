"""Opinions that rest on the supporting exhibits."""

import math
import random

import pytest

from ratecalc.core.figures import Figures
from ratecalc.development.graph import Development
from ratecalc.estimates.estimating import second_opinions
from ratecalc.exports.supporting_template import Entries
from ratecalc.opinions.scenario import lever_values
from ratecalc.parameters import Parameters
from ratecalc.templates.dimensions import EXPERIENCE
from ratecalc.templates.pa_data import T2, T3
from ratecalc.templates.pa_plans import T10, T13
from ratecalc.templates.supporting import (
    AreaClaims,
    ClaimCost,
    Copays,
    Members,
    Retention,
    Risk,
    Tiers,
    Triangle,
    Units,
)
from ratecalc.templates.urrt import Trend
from ratecalc.what_if.scenario import WhatIf
from scripts.supporting_samples import FILLED
from tests.support.engine.edits import put, remove
from tests.support.engine.opinions import development_of, opinions_of
from tests.support.engine.rule_cases import KHPC, KHPE, UPMC
from tests.support.engine.supporting import exhibits, khpc_triangle

BRONZE, CATASTROPHIC = "53789PA0100008", "53789PA0100004"
GOLD = "33871PA0040005"
SLOW = (0.1, 0.2, 0.2, 0.2, 0.15, 0.1, 0.05)
MARKET = {
    Risk.premium: 500,
    Risk.market_risk: 1.5,
    Risk.market_rating: 1.2,
    Risk.catastrophic_premium: 200,
    Risk.catastrophic_risk: 0.25,
    Risk.catastrophic_rating: 0.57,
}
RISK = Entries([(BRONZE, None, 3000, 0.9, 1.6), (CATASTROPHIC, None, 1000, 0.2, 1.0)], MARKET)
CLAIM_COST = Entries([(BRONZE, 0.9, 2), (CATASTROPHIC, 0.6)], {ClaimCost.base: 250})


def given(id, entries, *edits, sample=KHPC):
    return opinions_of(sample, exhibits(entries), *edits)[id]


def test_upmcs_trend_before_it_scaled_it_up():
    opinion = opinions_of(UPMC)["trend-units"]
    assert (opinion.filed, round(opinion.ours, 4)) == (0.0721, 0.0588)
    assert opinion.table.shown[0] == ["Inpatient Hospital", "7.44%", "0.20%", "7.65%", "9.34%"]
    assert opinion.effect == pytest.approx(((1.0588 / 1.0721) ** 2 - 1) * 322.66 / 352.63, abs=3e-4)


def test_without_table_3_units_are_set_against_the_urrt():
    opinion = given("trend-units", {Units: FILLED[UPMC][Units]}, remove(T3))
    assert opinion.filed == pytest.approx(0.0788, abs=2e-4)
    assert round(opinion.overrides[Trend.cost_2.key("inpatient")], 4) == 1.0744


def test_khpcs_own_exhibits_give_what_it_printed():
    opinions = opinions_of(KHPC)
    assert round(opinions["age-calibration"].ours, 3) == 1.599
    assert round(opinions["paid-to-allowed"].ours, 3) == 0.704
    projected = [row[-1] for row in opinions["paid-to-allowed"].table.rows]
    assert projected == pytest.approx([244.09, 61.86, 1.66, 0.15], abs=0.05)
    premiums = {row[0]: row[-1] for row in opinions["retention"].table.rows}
    # The three calibration factors are printed to three decimals.
    assert premiums == pytest.approx({BRONZE: 496.83, CATASTROPHIC: 340.66}, rel=5e-4)
    areas = opinions["area-factors"].table
    assert [row[1] for row in areas.shown] == ["56.1%", "62.8%", "56.4%"]
    assert [row[-1] for row in areas.rows] == pytest.approx([1, 1.07, 1.01], abs=0.006)


def test_upmcs_calibration():
    opinions = opinions_of(UPMC)
    assert round(opinions["age-calibration"].ours, 3) == 1.837
    assert round(opinions["tobacco-calibration"].ours, 3) == 1.002


def test_khpes_blends():
    opinions = opinions_of(KHPE)
    assert [f"Plan {GOLD}", "81.40%", "81.39%"] in opinions["tier-blend"].table.shown
    assert ["$92.27", "$92.27"] in [row[1:] for row in opinions["copay-blend"].table.shown]


@pytest.mark.parametrize("settings", [{}, {"average": "Harmonic", "window": 6, "threshold": 0.3}])
def test_completion(settings):
    opinion = given("completion", khpc_triangle(SLOW, **settings))
    ultimate = 12 * 5_604_298 / (8 + 0.95 + 0.85 + 0.7 + 0.5)
    assert (opinion.key, opinion.ours) == (T2.ultimate.key(EXPERIENCE), pytest.approx(ultimate))
    assert opinion.effect == pytest.approx(
        (ultimate / 5_658_971.47 - 1) * 7_974_639 / 22_568 / 354.13 * 307.76 / 419.38, abs=2e-4
    )
    assert opinion.table.rows[-1][-1] == ("Chain ladder" if settings else "Recent PMPM")


def test_risk_transfer_keeps_catastrophic_plans_apart():
    opinion = given("risk-transfer", {Risk: RISK})
    bronze = 500 * 0.86 * (0.9 / 1.5 - 0.6 * 1.6 / 1.2)
    catastrophic = 200 * 0.86 * (0.2 / 0.25 - 1)
    assert opinion.ours == pytest.approx(0.75 * bronze + 0.25 * catastrophic)
    assert opinion.effect == pytest.approx((-111.62 - opinion.ours) / 419.38, abs=1e-4)


def test_tobacco_by_age():
    members = Entries([("21", 600, 100), ("60", 300, 40), ("65+", 100, 20)])
    opinion = given("tobacco-calibration", {Members: members})
    assert opinion.ours == pytest.approx(1 + (100 * 0.025 + 60 * 0.25) / 1000)


def test_the_urrt_states_calibration_as_a_reciprocal():
    members = Entries([("21", 1), ("64 and over", 1)])
    opinion = given("age-calibration", {Members: members}, sample=KHPE)
    assert (opinion.filed, opinion.ours) == (0.584, 0.5)
    assert opinion.effect == pytest.approx(0.5 / 0.584 - 1)


def test_counties_add_up_and_small_areas_are_believed_in_part():
    rows = [
        ("6", "Lehigh", 40_000, 600, 500),
        ("6", "Centre", 40_000, 400, 300),
        ("7", None, 15_000, 1000, 1000),
        ("9", None, 60_000, 1000, 600),
    ]
    opinion = given("area-factors", {AreaClaims: Entries(rows)})
    assert [row[-1] for row in opinion.table.rows] == pytest.approx(
        [1, 1.03 * 0.9 / 0.8, 1.08 * 0.6 / 0.8]
    )
    assert (opinion.key, opinion.material) == (T13.proposed.key("9"), True)
    lives = {"6": 513, "7": 684, "9": 179}
    mean = sum(opinion.overrides[T13.proposed.key(a)] * n for a, n in lives.items()) / 1376
    assert round(mean, 3) == 1.036


def test_premium_from_the_claim_cost():
    opinion = given("claim-cost", {ClaimCost: CLAIM_COST, Retention: FILLED[KHPC][Retention]})
    bronze = (250 * 0.9 * 1.599 * 1.036 + 2 + 47.65) / (1 - 0.0571)
    catastrophic = (250 * 0.6 * 1.599 * 1.036 + 47.65) / (1 - 0.0571)
    assert opinion.ours == pytest.approx((bronze * 1072 + catastrophic * 304) / 1376)
    assert opinion.effect == pytest.approx(opinion.ours / 462.28 - 1, abs=5e-4)


def test_a_load_above_the_retention_described():
    opinion = given("retention", {Retention: Entries([("All", 20, 0.05)])})
    assert opinion.effect == pytest.approx((388.25 + 20) / 0.95 / 462.28 - 1, abs=5e-4)


@pytest.mark.parametrize(("entered", "material"), [(17, True), (5.4, False)])
def test_a_copay_that_is_not_its_blend(entered, material):
    rows = [(GOLD, "Drugs", "A", 0.4, 5, None, None, entered), (GOLD, "Drugs", "B", 0.6, 5)]
    assert given("copay-blend", {Copays: Entries(rows)}, sample=KHPE).material is material


def other_claims():
    return {Triangle: Entries([(*row[:2], 9, 5) for row in khpc_triangle()[Triangle].rows])}


@pytest.mark.parametrize(
    ("id", "entries", "says"),
    [
        ("completion", {}, "“Paid claims triangle” is not filled in"),
        ("completion", khpc_triangle(running=True), "running totals"),
        ("completion", {Triangle: Entries(khpc_triangle()[Triangle].rows[:-1])}, "lacks some"),
        ("completion", other_claims(), "of other claims"),
        ("trend-units", {Units: Entries([("Inpatient", 2017, 9, 9, 1e6)])}, "one year"),
        ("trend-units", {Units: Entries([("Inpatient", y, 9, 9, 50) for y in (2016, 2017)])}, "50"),
        ("trend-units", {Units: Entries([*FILLED[UPMC][Units].rows, ("Eyes", 2017, 9)])}, "Eyes"),
        ("risk-transfer", {Risk: Entries(RISK.rows[:1], MARKET)}, f"factors for {CATASTROPHIC}"),
        ("risk-transfer", {Risk: Entries(RISK.rows)}, "State Average Premium"),
        ("age-calibration", {Members: Entries([("0-20", 5), ("21", 5)])}, "0-20 is not a band"),
        ("age-calibration", {Members: Entries([("21", 5)], {Members.children: 0})}, "is zero"),
        ("tobacco-calibration", {Members: FILLED[UPMC][Members]}, "varies with age"),
        ("tobacco-calibration", {Members: Entries([("30", 5, 6)])}, "more tobacco users than"),
        ("area-factors", {AreaClaims: Entries([("6", None, 9, 9, 9)])}, "for Rating Area 7 and"),
        ("tier-blend", {Tiers: Entries([(BRONZE, "1", 0.5, 0.62)])}, "add up to 50%"),
        ("claim-cost", {ClaimCost: Entries(CLAIM_COST.rows[:1])}, "no benefit relativity"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_thin_data_give_a_reason_and_no_number(id, entries, says):
    opinion = given(id, entries)
    assert (opinion.ours, opinion.effect, opinion.material) == (None, None, False)
    assert says in opinion.summary


def test_a_wrong_metal_av_is_found_among_the_tiers():
    tiers = Entries([(BRONZE, "1", 0.5, 0.64), (BRONZE, "2", 0.5, 0.60)])
    opinion = given("tier-blend", {Tiers: tiers}, put(T10.metal_av.key(BRONZE), 0.64))
    assert (opinion.filed, opinion.ours, opinion.material) == (0.64, pytest.approx(0.62), True)


@pytest.mark.parametrize("sample", [KHPC, KHPE])
def test_missing_and_absurd_figures_never_break_an_opinion(sample):
    everything = {**FILLED[UPMC], **khpc_triangle(), Risk: RISK, ClaimCost: CLAIM_COST}
    figures = list(development_of(sample, exhibits(everything | FILLED[sample])).figures)
    fields = sorted({f.key.field for f in figures if isinstance(f.value, float)})
    draw = random.Random(8)
    for _ in range(10):
        odd = {name: draw.choice([None, 0.0, -3.0, 1.0, 1e300]) for name in draw.sample(fields, 20)}
        spoiled = Figures(
            f._replace(value=odd[f.key.field]) if f.key.field in odd else f for f in figures
        )
        for opinion in second_opinions(Development(spoiled), Parameters(), 2024):
            assert all(math.isfinite(number or 0) for number in (opinion.ours, opinion.effect))


@pytest.mark.parametrize(
    ("sample", "ids"),
    [
        (KHPC, {"credibility", "completion", "risk-transfer", "claim-cost", "retention"}),
        (KHPE, {"credibility", "reinsurance", "age-calibration", "normalization"}),
    ],
)
def test_an_opinion_opens_as_a_what_if_with_the_same_effect(sample, ids):
    entries = {**FILLED[UPMC], **khpc_triangle(SLOW), Risk: RISK, ClaimCost: CLAIM_COST}
    development = development_of(sample, exhibits(entries | FILLED[sample]))
    what_if, opened = WhatIf(development.figures), set()
    for opinion in second_opinions(development, Parameters(), int(sample[-4:])):
        if values := lever_values(opinion, what_if):
            outcome = what_if.run(values)
            moved = (1 + outcome.headline.average_change) / (1 + outcome.filed.average_change)
            assert moved - 1 == pytest.approx(opinion.effect, abs=1e-4), opinion.id
            opened.add(opinion.id)
        else:
            assert not opinion.effect, opinion.id
    assert ids <= opened
