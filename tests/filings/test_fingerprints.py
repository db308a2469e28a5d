import pytest

from filings.errors import Refused
from filings.fingerprints import Changed, fingerprint, require_unchanged, unquoted

SHOWN = {"Status": "Submitted", "urrt.xlsx": unquoted("a1"), "Note": "x" * 500, "memo.pdf": ""}


def test_each_difference_is_named_and_the_order_is_none():
    seen = fingerprint(SHOWN)
    require_unchanged(seen, dict(reversed(SHOWN.items())))
    now = {"Status": "Approved", "urrt.xlsx": unquoted("b2"), "Note": "x" * 499, "rates.xls": ""}
    require_unchanged(None, now)
    with pytest.raises(Changed) as refusal:
        require_unchanged(seen, now)
    assert refusal.value.differences == [
        "Status was “Submitted”, and is now “Approved”.",
        "urrt.xlsx has changed.",
        "Note has changed.",
        "memo.pdf is gone.",
        "rates.xls is new.",
    ]


def test_a_long_list_of_differences_is_cut_short():
    with pytest.raises(Changed, match=r"File 7 is new\. There is more: 22 changes\.$"):
        require_unchanged(fingerprint({}), {f"File {n}": "" for n in range(30)})


@pytest.mark.parametrize("seen", ["", "junk", "é:é", fingerprint(SHOWN)[1:]])
def test_a_fingerprint_that_we_did_not_make_is_refused(seen):
    with pytest.raises(Refused, match="not known"):
        require_unchanged(seen, SHOWN)
