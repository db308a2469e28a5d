"""The memorandum against the rest of its filing."""

from ratecalc.core.figures import Source
from ratecalc.reading import kinds
from tests.support.engine.edits import without
from tests.support.engine.memoranda import FILE, memorandum_saying
from tests.support.engine.rule_cases import KHPC, KHPE, UPMC, UPMC_INITIAL, fails, not_run, passes

RULE, PAGE = "tie.memorandum", Source.on_page(FILE, 1)

CASES = [
    *(passes(RULE, sample) for sample in (KHPC, KHPE, UPMC, UPMC_INITIAL)),
    *(
        fails(RULE, KHPC, memorandum_saying(sentence), at=PAGE, says=says)
        for sentence, says in {
            "The average rate change is 8.0%.": "Table 10 gives -7.98%",
            "Rate changes range from -12.2% to 7.1%.": "The cover letter gives -7.1%",
            "The projected index rate is $463.86.": "Table 5 gives $436.86",
            "The market adjusted index rate is $559.30.": "Table 5 gives $595.30",
            "Annual trend: 6.9%": "Table 3 gives 7.88%",
            "The morbidity adjustment is 1.03.": "Table 5 gives 1.060",
            "Profit is 3% of premium.": "Table 6 gives 2.00%",
            "Total retention is 18.3%.": "Table 6 gives 16.27%",
            "The projected federal MLR is 75%.": "leaves a federal MLR",
        }.items()
    ),
    not_run(RULE, KHPC, without(kinds.MEMORANDUM), says="needs the actuarial memorandum"),
    not_run(RULE, KHPC, memorandum_saying("Trend is in Table 3."), says="No sentence"),
    not_run(
        RULE, KHPC, memorandum_saying("Trend: 5%", issuer="33871"), says="names another issuer"
    ),
    *(
        fails("tie.identity", KHPC, memorandum_saying("", **named), at=PAGE, says=says)
        for named, says in (
            ({"issuer": "33871"}, "issuer as 33871"),
            ({"market": "Small Group"}, "market as Small group"),
            ({"year": 2019}, "plan year as 2019"),
        )
    ),
]
