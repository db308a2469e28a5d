import json

import pytest

from ratecalc.analysis import analyse
from ratecalc.parameters import DEFINITIONS, InvalidValue, Override, Parameters, shipped_years
from ratecalc.parameters.pairs import conflicts
from ratecalc.parameters.thresholds import THRESHOLDS
from ratecalc.rules import RULES
from tests.support.engine.filings import findings_of, readings_of
from tests.support.files.folders import ROOT


def value(name, year, state="PA", issuer="", overrides=()):
    setting = Parameters.from_overrides(overrides).for_filing(state, year, issuer).setting(name)
    return setting and (setting.value, setting.confirmed)


@pytest.mark.parametrize(
    ("name", "year", "expected"),
    [
        ("review_threshold", 2018, (0.10, True)),
        ("review_threshold", 2019, (0.15, True)),
        ("out_of_pocket_maximum", 2025, (9200, True)),
        ("csr_factor", 2019, (1.20, True)),
        ("csr_factor", 2020, (1.20, False)),
        ("csr_factor", 2025, None),
        ("pcori_fee", 2020, (0, True)),
        ("insurer_fee", 2020, (1, True)),
        ("av_exchange_silver_low", 2023, (0.70, True)),
        ("av_exchange_silver_low", 2026, (0.70, False)),
        ("av_expanded_bronze_high", 2017, None),
        ("review_threshold", 2013, None),
        ("review_threshold", 2099, (0.15, True)),
        ("age_ratio", 2030, (3, True)),
        ("av_gold_low", 2022, (0.76, True)),
        ("av_gold_high", 2030, (0.82, True)),
        ("insurer_fee", 2030, (0, True)),
        ("out_of_pocket_maximum", 2099, None),
        ("risk_adjustment_fee", 2099, None),
        ("review_days", 2099, (45, True)),
        ("comment_days", 2024, (30, True)),
    ],
)
def test_shipped_values(name, year, expected):
    assert value(name, year) == expected


@pytest.mark.parametrize("year", shipped_years())
def test_every_value_has_a_source_and_survives_a_form(year):
    used = json.loads(json.dumps(Parameters().for_filing("PA", year).to_json()))
    for name, entry in used["values"].items():
        definition = DEFINITIONS[name]
        assert entry["source"]
        assert definition.parse(definition.show(entry["value"])) == entry["value"]


def test_another_state_gets_federal_values_only():
    overrides = [Override(2024, "csr_factor", 1.3), Override(2024, "review_threshold", 0.12)]
    assert value("csr_factor", 2024, "GA", overrides=overrides) is None
    assert value("review_threshold", 2024, "GA", overrides=overrides) == (0.12, True)


def test_an_override_holds_for_its_year_alone_and_the_last_one_counts():
    overrides = [Override(2024, "review_days", 50), Override(2024, "review_days", 60.0)]
    of_2024 = Parameters.from_overrides(overrides).for_filing("PA", 2024)
    assert repr(of_2024.review_days) == "60"
    assert of_2024.for_filing("PA", 2025).review_days == 45
    assert of_2024.to_json()["values"]["review_days"]["overridden"]


def test_a_change_in_standing_law_holds_until_the_next():
    overrides = [
        Override(2029, "age_ratio", 5, onward=True),
        Override(2031, "age_ratio", 2),
        Override(2033, "age_ratio", 4, onward=True),
        Override(2017, "review_threshold", 0.12, onward=True),
        Override(2028, "review_days", 60, onward=True),
    ]
    ratios = [value("age_ratio", year, overrides=overrides)[0] for year in range(2028, 2035)]
    assert ratios == [3, 5, 5, 2, 5, 4, 4]
    assert [value("review_threshold", y, overrides=overrides)[0] for y in (2018, 2019)] == [
        0.12,
        0.15,
    ]
    later = Parameters.from_overrides(overrides).for_filing("PA", 2030)
    assert (later.review_days, later.for_filing("PA", 2027).review_days) == (60, 45)


@pytest.mark.parametrize("year", [*shipped_years(), 2040])
def test_no_shipped_pair_conflicts(year):
    assert list(conflicts(Parameters().for_filing("PA", year))) == []


def test_a_yearly_figure_says_where_it_is_published_and_what_waits_on_it():
    for each in (each for each in DEFINITIONS.values() if each.is_yearly):
        assert each.published, each.name
        assert each.optional or each.rules, each.name
        assert set(each.rules) <= set(RULES), each.name


def test_an_estimate_is_one_issuers():
    name = "risk_adjustment_projected_individual"
    overrides = [Override(2020, name, -80, issuer="53789")]
    assert value(name, 2020, issuer="53789", overrides=overrides) == (-80, True)
    assert value(name, 2020, issuer="33871", overrides=overrides) is None


@pytest.mark.parametrize(
    "override",
    [
        Override(2024, "csr_factor", 1.2, onward=True),
        Override(2024, "no_such_thing", 1),
        Override(2024, "csr_factor", 22),
        Override(2024, "csr_factor", float("nan")),
        Override(2024, "csr_factor", 1.2, issuer="53789"),
        Override(2024, "risk_adjustment_projected_individual", 5),
    ],
)
def test_a_bad_override_is_refused(override):
    with pytest.raises(InvalidValue):
        Parameters.from_overrides([override])


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("exchange_fee", " 3.5 % ", 0.035),
        ("exchange_fee", "3.5", 0.035),
        ("out_of_pocket_maximum", "$ 10,600", 10600),
        ("risk_adjustment_projected_individual", "$(111.62)", -111.62),
        ("risk_adjustment_projected_individual", "−$111.62", -111.62),
        ("insurer_fee", "No", 0),
    ],
)
def test_values_as_people_type_them(name, text, expected):
    assert DEFINITIONS[name].parse(text) == expected


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("csr_factor", "1,22"),
        ("csr_factor", "1.2%"),
        ("csr_factor", "nan"),
        ("csr_factor", ""),
        ("review_days", "4.5"),
        ("review_threshold", "0.15"),
        ("insurer_fee", "maybe"),
    ],
)
def test_what_is_no_such_value_is_refused(name, text):
    with pytest.raises(InvalidValue, match="Enter"):
        DEFINITIONS[name].parse(text)


def test_the_manual_gives_each_default():
    page = (ROOT / "docs" / "parameters.md").read_text(encoding="utf-8")
    for each in THRESHOLDS:
        assert f"| {each.label} | {each.show(getattr(Parameters(), each.name))}" in page


def test_an_analysis_takes_the_thresholds_of_its_own_plan_year():
    def run(year):
        wide = Parameters.from_overrides([Override(year, "revenue_gap", 0.1)])
        return analyse(readings_of("khpc-2020"), wide)

    assert findings_of(run(2019), "tie.revenue")
    analysis = run(2020)
    assert not findings_of(analysis, "tie.revenue")
    kept = analysis.parameters.to_json()
    assert (kept["state"], kept["year"], kept["issuer"]) == ("PA", 2020, "53789")
    assert kept["values"]["out_of_pocket_maximum"]["value"] == 8150
