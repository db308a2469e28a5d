"""The rows and columns of each table of the exhibits, in their printed order."""

from ratecalc.core.fields import Field
from ratecalc.core.labels import Label
from ratecalc.reading.intake.values import parse_month
from ratecalc.reading.recognition import contents
from ratecalc.reading.recognition.lists import Expected, LabelList, line, named, optional
from ratecalc.reading.tables import TOTAL_LABEL, category_rows
from ratecalc.templates.added import T5Added, T6Added, T10Added
from ratecalc.templates.dimensions import CURRENT, EXPERIENCE, MANUAL, PERIOD, PLAN, PRIOR, TOTAL
from ratecalc.templates.pa_data import T0, T1, T2, T3, T4
from ratecalc.templates.pa_development import (
    COMPONENT_LINES,
    RETENTION_LINES,
    T5,
    T5A,
    T6,
    T7,
    T8,
    T9,
    Blended,
    line_of,
)
from ratecalc.templates.pa_plans import T10, T11, T12, T13, T14
from ratecalc.templates.pa_summary import T15, Continuance
from ratecalc.templates.vocabulary import age_band

KEY = "key"
"""The column that says whose each row is: its month, age or area."""

_REPEATED = [field.label for field in T0.all]
_INFORMATIONAL = ["For Informational...", *(s for f in Blended.all for s in f.printed.spellings)]
_HINTS = {
    **dict.fromkeys(
        (T2.reinsurance, T5.reinsurance_morbidity, T5.reinsurance, T8.reinsurance, T9.reinsurance),
        Label("...reins...", "...1332..."),
    ),
    T5.small_group_allowed_ehb: Label("...small...", "...quarter..."),
    T6.user_fee: Label("...risk...", "RA..."),
    T6.pcori: Label("...pcor...", "...patient...", "...comparative..."),
    T6.insurer_fee: Label("...insurer...", "...provider...", "HIT...", "HIP..."),
    T10.csr_load: Label("...CSR...", "...cost sharing red...", "...silver load..."),
}
_HOLDS = {
    T0.carrier: contents.is_words,
    T0.products: contents.is_words,
    T0.market: contents.is_market,
    T10.plan_id: contents.is_id,
    T10.status: contents.is_status,
    T10.mapped_to: contents.is_id,
    T10.metal: contents.is_metal,
    T10.exchange: contents.is_exchange,
    **dict.fromkeys((T10.plan_type, T10.plan_name, T10.av_approach), contents.is_words),
    T13.counties: contents.is_words,
}
_MAY_LACK = {
    *(T0.expiration_date, T0.experience_end, T5A.rate_factor, T5.formula_paid_to_allowed),
    *(T10.av_approach, T14.approved, T15.revised_change),
}


def usual_in(year: int | None) -> set[str]:
    """The lines with a default that this plan year's template is known to have."""
    if year is None:
        return set()
    has = {
        T10.csr_load: year >= 2019,
        T6.insurer_fee: year <= 2020,
        T6.user_fee: year >= 2020,
        T6.pcori: year != 2020,
        T5.reinsurance: year >= 2021,
    }
    return {field.id for field, is_there in has.items() if is_there}


def _line(field: Field, *also: Field) -> Expected:
    found = line(field, *also, hint=_HINTS.get(field), holds=_HOLDS.get(field))
    return optional(found) if field in _MAY_LACK else found


def _lines(*fields: Field) -> list[Expected]:
    return [_line(field) for field in fields]


def _with_columns(field: Field, *columns: Field) -> Expected:
    """A line of Table 6 or 8, whose further columns are kept under its name."""
    return line(field, *(each.key(line_of(field)) for each in columns), hint=_HINTS.get(field))


def _years(place: str, table: str, fields: tuple[Field, ...], *more: Field) -> LabelList:
    years = (
        named(PRIOR, Label("Prior Year", "Last Year"), (f.key(PRIOR) for f in fields)),
        named(CURRENT, Label("Plan Year", "This Year"), (f.key(CURRENT) for f in fields)),
    )
    headings = ("Normalization Factors", "Rate Components")
    return LabelList(place, table, "column", [*years, *more], headings=headings)


# fmt: off
IDENTITY = LabelList(
    "pa.t0.rows", T0.name, "row",
    [
        *_lines(T0.carrier, T0.products, T0.market), _line(T0.effective_date, T0.expiration_date),
        _line(T0.expiration_date), _line(T0.experience_start, T0.experience_end),
        *_lines(T0.experience_end, T0.membership_date),
    ],
    headings=("Table 0...", "PA Rate..."),
)

AVERAGE_AGES = {
    T1.experience: T1.experience_age, T1.current: T1.current_age, T1.projected: T1.projected_age,
}
MEMBER_COLUMNS = LabelList(
    "pa.t1.columns", T1.name, "column", (line(*pair) for pair in AVERAGE_AGES.items())
)
MEMBER_ROWS = LabelList(
    "pa.t1.rows", T1.name, "row",
    [
        named("average_age", Label("Average Age"), AVERAGE_AGES.values()),
        named(TOTAL, TOTAL_LABEL, (field.key(TOTAL) for field in AVERAGE_AGES)),
    ],
    arithmetic=[T1],
)

_RESULTS = (T2.allowed_ehb, T2.loss_ratio)
EXPERIENCE_COLUMNS = LabelList(
    "pa.t2.columns", T2.name, "column", _lines(*(f for f in T2.all if f not in _RESULTS)),
    arithmetic=[T2],
)
EXPERIENCE_ROWS = LabelList("pa.t2.rows", T2.name, "row", _RESULTS, arithmetic=[T2])

_BY_CATEGORY = (T3.weight, T3.cost, T3.utilization, T3.induced, T3.composite)
TREND_COLUMNS = LabelList(
    "pa.t3.columns", T3.name, "column",
    [
        T3.cost, T3.utilization, T3.induced, line(T3.composite, T3.annual, T3.months, T3.factor),
        line(T3.weight, T3.total_weight),
    ],
    headings=["Service Category"], arithmetic=[T3],
)
TREND_ROWS = LabelList(
    "pa.t3.rows", T3.name, "row",
    [*category_rows(_BY_CATEGORY), line(T3.annual, T3.total_weight), T3.months, T3.factor],
    arithmetic=[T3], unsure=[T3.weight],
)

HISTORY_COLUMNS = LabelList(
    "pa.t4.columns", T4.name, "column",
    [named(KEY, Label("Month-Year", "Month"), T4.all, parse_month), *T4.all],
    arithmetic=[T4],
)
HISTORY_ROWS = LabelList("pa.t4.rows", T4.name, "row", [], unsure=[T4.members])

_BY_BASIS = [field for field in T5.all if field.dimensions]
INDEX_RATE_COLUMNS = LabelList(
    "pa.t5.columns", T5.name, "column",
    [
        named(basis, label, (field.key(basis) for field in _BY_BASIS))
        for basis, label in (
            (EXPERIENCE, Label("Actual Experience...")), (MANUAL, Label("Manual Data", "Manual"))
        )
    ],
    headings=["Development of..."], arithmetic=[T5],
)
INDEX_RATE_ROWS = LabelList(
    "pa.t5.rows", T5.name, "row", _lines(*T5.all),
    headings=[
        "Single Risk Pool Adjustment Factors", "Market-wide Adjustments", "Development of the...",
        *_INFORMATIONAL,
    ],
    arithmetic=[T5], steps=T5Added.all,
)
INFORMATIONAL = LabelList("pa.blended.rows", Blended.name, "row", map(optional, Blended.all))

QUARTER_ROWS = LabelList(
    "pa.t5a.rows", T5A.name, "row",
    [
        *_lines(T5A.renewing, T5A.base, T5A.months, T5A.trend),
        line(T5A.allowed, T5A.pool_allowed), line(T5A.factor, T5A.pool_factor),
        _line(T5A.rate_factor),
    ],
    headings=_INFORMATIONAL, arithmetic=[T5A],
)
POOL_COLUMN = LabelList(
    "pa.t5a.columns", T5A.name, "column",
    [named(TOTAL, Label("Total Single Risk Pool", "Total"), [T5A.pool_allowed, T5A.pool_factor])],
    headings=[T5A.effective_date.label], unsure=[T5A.renewing, T5A.factor, T5A.rate_factor],
)

RETENTION_COLUMNS = LabelList(
    "pa.t6.columns", T6.name, "column",
    [
        named("share", Label("Percentages", "Percentage"), RETENTION_LINES, contents.is_share),
        named("amount", Label("PMPM Amounts", "PMPM Amount", "PMPM"), [T6.pmpm]),
    ],
    headings=["Retention Items..."],
)
RETENTION_ROWS = LabelList(
    "pa.t6.rows", T6.name, "row",
    [*(_with_columns(field, T6.pmpm) for field in RETENTION_LINES), T6.required_revenue],
    headings=_INFORMATIONAL, arithmetic=[T6], steps=T6Added.all,
)

NORMALIZATION_COLUMNS = _years("pa.t7.columns", T7.name, T7.all)
NORMALIZATION_ROWS = LabelList(
    "pa.t7.rows", T7.name, "row", T7.all, headings=_INFORMATIONAL, arithmetic=[T7]
)
COMPONENT_COLUMNS = _years("pa.t8.columns", T8.name, COMPONENT_LINES, T8.difference, T8.percent)
COMPONENT_ROWS = LabelList(
    "pa.t8.rows", T8.name, "row",
    [_with_columns(field, T8.difference, T8.percent) for field in COMPONENT_LINES],
    headings=["D. Change in...", "E. Change in...", "F. Change in...", *_INFORMATIONAL],
    arithmetic=[T8],
)
YEAR_OVER_YEAR_COLUMNS = _years("pa.t9.columns", T9.name, T9.all)
YEAR_OVER_YEAR_ROWS = LabelList(
    "pa.t9.rows", T9.name, "row", _lines(*T9.all), headings=_INFORMATIONAL, arithmetic=[T8, T9]
)

PLAN_HEADING = LabelList(
    "pa.t10.heading", T10.name, "row", [field for field in T10.all if not field.dimensions],
    headings=[*_REPEATED, "Table 10...", "Calibration", "45 CFR...", "...Lives by Rating Area"],
    arithmetic=[T10],
)
_BY_PLAN = [field for field in T10.all if field.dimensions == (PLAN,)]
PLAN_COLUMNS = LabelList(
    "pa.t10.columns", T10.name, "column", _lines(*_BY_PLAN),
    headings=["Plan Number"], arithmetic=[T10], steps=T10Added.all,
)
PLAN_ROWS = LabelList(
    "pa.t10.rows", T10.name, "row",
    [
        named(
            TOTAL, TOTAL_LABEL,
            (f.key(TOTAL) for f in (T10.lives, *_BY_PLAN, T10.area_lives) if f.unit.numeric),
        )
    ],
    unsure=[T10.plan_id], arithmetic=[T10],
)
ALL_AREAS = named(TOTAL, Label("Average...", "Total"))

AGE_21_COLUMNS = LabelList(
    "pa.t11.columns", T11.name, "column", [],
    headings=[
        "Plan Number", "Discontinued, New...",
        *(spelling for field in _BY_PLAN for spelling in field.printed.spellings),
    ],
    arithmetic=[T11],
)
AGE_21_BANDS = LabelList("pa.t11.bands", T11.name, "column", map(optional, T11.all))

AGE_COLUMNS = LabelList(
    "pa.t12.columns", T12.name, "column",
    [named(KEY, Label("Age Band", "Age"), [T12.age], age_band), *T12.all],
)
AGE_ROWS = LabelList("pa.t12.rows", T12.name, "row", [], unsure=T12.all)
AREA_COLUMNS = LabelList(
    "pa.t13.columns", T13.name, "column",
    [named(KEY, Label("Area", "Rating Area"), T13.all, contents.area_named), *_lines(*T13.all)],
)
AREA_ROWS = LabelList("pa.t13.rows", T13.name, "row", [], unsure=T13.all)
NETWORK_COLUMNS = LabelList(
    "pa.t14.columns", T14.name, "column",
    [named(KEY, Label("Network Name"), T14.all, contents.is_words), *_lines(*T14.all)],
)

SUMMARY_ROWS = LabelList(
    "pa.t15.rows", T15.name, "row", _lines(*T15.all),
    headings=[
        *_REPEATED, "Table 15...", "Overview", "Key Information", "How It Plans...",
        "This is how...", "Explanation of...",
    ],
    arithmetic=[T15],
)
_TERMS = [field for field in Continuance.all if field.dimensions == (PERIOD,)]
_BY_RANGE = [field for field in Continuance.all if field not in _TERMS]
_REINSURANCE = "The reinsurance table"
CONTINUANCE_TERMS = LabelList(
    "pa.reinsurance.heading", _REINSURANCE, "row", _TERMS,
    headings=[*_REPEATED, "Individual ACA...", "Reinsurance Program Impact..."],
)
CONTINUANCE_COLUMNS = LabelList(
    "pa.reinsurance.columns", _REINSURANCE, "column",
    [named(KEY, Label("Annual Incurred Claims Range"), _BY_RANGE), *_BY_RANGE],
)
CONTINUANCE_ROWS = LabelList(
    "pa.reinsurance.rows", _REINSURANCE, "row",
    [named(TOTAL, TOTAL_LABEL, (field.key(TOTAL) for field in _BY_RANGE))],
    arithmetic=[Continuance],
)
# fmt: on
