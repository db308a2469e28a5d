"""What the review questions are worth, and which of them are worth asking."""

from collections import Counter

import pytest

from benchmarks.judgement import Trial
from ratecalc.analysis import analyse
from ratecalc.core.wording import about_dollars
from ratecalc.development.bundle import Bundle
from ratecalc.development.prior import PriorFiling
from ratecalc.generator import Market, uploads
from ratecalc.generator.padding import ASSUMPTIONS, plant
from ratecalc.parameters import Parameters
from ratecalc.reading import kinds
from ratecalc.reading.documents import read_document
from ratecalc.reading.intake.uploads import Upload
from ratecalc.reading.prose.mlr_exhibit import mlr_exhibit
from ratecalc.reading.result import Reading
from ratecalc.rules.findings import Severity
from ratecalc.templates.pa_development import T5
from ratecalc.templates.pa_plans import T13
from tests.support.engine.edits import edited, put
from tests.support.engine.filings import analysis_of, findings_of, readings_of
from tests.support.files.folders import OUTSIDE, needs_outside

SAMPLES = ["khpc-2020", "khpe-2024", "upmc-2019-initial", "upmc-2019-revised"]
GEORGIA = "ind-aetna ind-alliant ind-bcbs ind-cigna sg-kp sg-uhc-of-rv".split()  # noqa: SIM905


def georgia(name):
    return analysis_of(OUTSIDE / f"ga-2024-{name}")


def one(analysis, rule, subject=""):
    (finding,) = [each for each in findings_of(analysis, rule) if each.subject.startswith(subject)]
    return finding


def workbooks(submission):
    return [read_document(each) for each in uploads(submission)[:2]]


@needs_outside
def test_no_question_is_put_to_more_than_half_of_the_real_filings():
    asked = Counter(
        rule
        for analysis in (*map(analysis_of, SAMPLES), *map(georgia, GEORGIA))
        for rule in {f.rule for f in analysis.findings if f.severity is Severity.QUESTION}
    )
    assert max(asked.values()) <= 5, asked


@needs_outside
def test_a_factor_is_worth_what_it_adds_to_the_market_adjusted_index_rate():
    analysis = georgia("ind-bcbs")
    other = one(analysis, "review.projection-factor", "other")
    # Reinsurance of $126.78 and a payment of $0.89 do not move with the index rate of $903.68.
    effect = (903.68 / 1.08239 - 903.68) / (903.68 - 126.78 + 0.89)
    assert (other.expected, other.effect) == (1, pytest.approx(effect, abs=1e-4))
    assert other.dollars == pytest.approx(-effect * 715.09 * 720_002, rel=0.002)
    opposed = one(analysis, "review.projection-factor", "morbidity against")
    assert opposed.cause == one(analysis, "review.risk-adjustment").cause


@needs_outside
def test_sicker_members_and_a_smaller_payment_are_no_contradiction():
    found = findings_of(georgia("ind-cigna"), "review.projection-factor")
    assert [each.filed for each in found] == [1.075, 0.943, 0.962]


@needs_outside
def test_one_plan_left_at_no_change_is_not_called_a_spread():
    finding = one(georgia("ind-cigna"), "review.rate-spread")
    assert (finding.filed, finding.clerical) == (0, True)
    assert "15105GA0020018" in finding.message


@needs_outside
def test_keystone_east_is_first_asked_about_its_past_mlrs():
    text = (OUTSIDE / "pa-text" / "khpe-2024-individual.txt").read_text("utf-8")
    answers = Upload("answers.txt", "\n".join(text.split("\n")[1398:1462]).encode())
    analysis = analyse([*readings_of("khpe-2024"), read_document(answers)])
    first = next(each for each in analysis.findings if each.severity is Severity.QUESTION)
    assert "82.2%, 84.5% and 84.8%, and had 75.1%, 79.6% and 76.8%" in first.message
    assert first.effect == pytest.approx((75.1 + 79.6 + 76.8) / (82.2 + 84.5 + 84.8) - 1)


@pytest.mark.parametrize(
    ("page", "read"),
    [
        (
            "MLR Members\nActual Pricing Actual Pricing\n2021 75.1% 82.2% 1,500 1,800",
            (0.751, 0.822),
        ),
        ("Year | Priced MLR | Actual MLR\n| 2021 | 82.2% | 75.1% |", (0.751, 0.822)),
        ("MLR\nActual\nPricing\n2021\n75.1 %\n82.2 %\n2022\n70 %\n80 %", (0.751, 0.822)),
        ("Loss ratio\n2021 75.1% 82.2%", None),
        ("MLR Actual Pricing\n2021 75.1% 82.2% 1,500", None),
        ("MLR Actual Actual\n2021 75.1% 82.2%", None),
        ("See the MLR.\nTrend Actual Pricing\n2021 25.1% 22.2%", None),
    ],
)
def test_the_mlr_table_is_read_only_where_its_heading_is_sure(page, read):
    rows = mlr_exhibit(Reading("answers.pdf", kinds.SUPPORTING, pages=["Cover", page]))
    assert [(row.actual, row.priced) for row in rows[:1]] == [pytest.approx(read)] * bool(read)
    assert {row.source.page for row in rows} <= {2}


def test_an_earlier_filing_is_held_against_the_experience_of_its_year():
    market = Market(plans=1, issuers=1)
    then, now = (market.filing(market.issuers[0], year)[-1] for year in (2022, 2024))
    padded = plant(then, "other", 0.2).submission
    analysis = analyse(workbooks(now), earlier=[PriorFiling.of(Bundle(workbooks(padded)))])
    finding = one(analysis, "review.actual-to-priced")
    actual = now.pricing.actual.base
    assert f"at ${padded.pricing.index_rate:.2f}, and had ${actual:.2f}" in finding.message
    assert finding.severity is Severity.QUESTION
    assert finding.effect < -0.1


def test_a_question_below_materiality_is_a_note():
    small = put(T13.current.key("7"), 1.066), put(T13.current.key("9"), 1.014)
    readings = edited("khpc-2020", *small)
    assert one(analyse(readings), "review.geographic").severity is Severity.NOTE
    strict = analyse(readings, Parameters(materiality=0.001))
    assert one(strict, "review.geographic").severity is Severity.QUESTION


def test_morbidity_above_the_prescribed_factor_is_one_cause():
    analysis = analyse(edited("khpc-2020", put(T5.morbidity.key("experience"), 1.12)))
    asked = one(analysis, "review.projection-factor", "morbidity factor")
    assert asked.cause == one(analysis, "law.prescribed-factor").cause


def test_upmcs_gaps_are_put_down_to_their_causes():
    analysis = analysis_of("upmc-2019-initial")
    gap = findings_of(analysis, "tie.index-rate")[0]
    assert "1.019 in Table 5 and 1.025 in the URRT" in gap.message
    assert gap.cause == one(analysis, "tie.trend-weights").cause
    admin, quality = (one(analysis, "review.retention", name) for name in ("admin", "quality"))
    assert admin.cause == quality.cause
    # Claims are what 14.44%, 0.63% and 3% leave of premium.
    assert admin.effect == pytest.approx(0.8193 / (0.8193 + 0.044) - 1)


@pytest.mark.slow
@pytest.mark.parametrize("assumption", ASSUMPTIONS)
def test_a_planted_assumption_adds_its_size_and_is_found(assumption):
    market = Market(plans=1, issuers=2)
    planted = plant(market.filing(market.issuers[0], 2024)[-1], assumption, 0.07)
    added = planted.submission.pricing.required_revenue / planted.honest.pricing.required_revenue
    assert added == pytest.approx(1.07, abs=0.025)
    assert abs(planted.filed - planted.true) > 0.02
    assert Trial(planted, analyse(map(read_document, uploads(planted.submission)))).is_found


@pytest.mark.parametrize(
    ("amount", "said"),
    [(63.4, "$63"), (874_000, "$870,000"), (996_000, "$1.0 million"), (29.4e6, "$29 million")],
)
def test_an_estimate_is_given_to_two_digits(amount, said):
    assert about_dollars(amount) == said
