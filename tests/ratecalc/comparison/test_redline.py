import random
import textwrap

from hypothesis import given
from hypothesis import strategies as st

from ratecalc.comparison.alignment import gaps
from ratecalc.comparison.redline import redline


def prose(count):
    choose = random.Random(5).choice
    words = [f"{a}{b}" for a in ("rate", "plan", "claim", "paid-to-", "area") for b in "abcdefgh"]
    return [choose(words) for _ in range(count)]


def printed(words, width, lines, heading):
    text = textwrap.wrap(" ".join(words), width)
    pages = [text[at : at + lines] for at in range(0, len(text), lines)]
    return [
        "\n".join([f"{heading} {n + 2}", "Confidential", *page, f"Page {n} of {len(pages)}"])
        for n, page in enumerate(pages, 1)
    ]


def edits(old, new):
    return [(edit.removed, edit.added) for edit in redline(old, new).edits]


@given(width=st.integers(30, 120), lines=st.integers(5, 60))
def test_reflow_and_page_furniture_are_no_change(width, lines):
    words = prose(1500)
    assert not redline(
        printed(words, 80, 40, "May memo"), printed(words, width, lines, "July memo")
    )


def test_changes_in_a_hundred_pages_are_found_word_for_word():
    old = prose(50_000)
    new = [*old[:100], "2.0%", *old[101:30_000], "newly", "added", *old[30_000:]]
    found = redline(printed(old, 90, 40, "Memo"), printed(new, 80, 45, "Memo"))
    assert [(e.removed, e.added) for e in found.edits] == [(old[100], "2.0%"), ("", "newly added")]
    assert found.edits[0].new_page == 1
    assert " ".join(p.text for p in found.passages if p.kind != "removed") == " ".join(new)


def test_numbers_at_the_edge_of_a_page_are_not_furniture():
    old = ["Rates follow\nAge 21 300", "Age 22 310\nand on\nAge 23 320"]
    assert edits(old, [old[0].replace("300", "305"), old[1]]) == [("300", "305")]


def test_typography_is_no_change_but_a_sign_is():
    assert not edits(["The “adjust-\nment” is ﬁnal"], ['The "adjustment" is final'])
    assert not edits(["adjust\x02ment"], ["adjustment"])
    assert edits(["a change of -5%"], ["a change of 5%"]) == [("-5%", "5%")]


@given(st.randoms(use_true_random=True), st.integers(1, 400), st.integers(0, 900))
def test_the_gaps_turn_the_old_sequence_into_the_new(rng, variety, length):
    old = [rng.randrange(variety) for _ in range(length)]
    new = [x if rng.random() < 0.9 else rng.randrange(variety) for x in old if rng.random() < 0.95]
    mended = list(old)
    for gap in reversed(gaps(old, new)):
        mended[gap.old.start : gap.old.stop] = new[gap.new.start : gap.new.stop]
    assert mended == new


def test_neighbouring_edits_share_an_excerpt():
    old = [f"w{number}" for number in range(100)]
    new = ["new" if word in ("w0", "w5", "w70") else word for word in old]
    pages = [" ".join(new[:50]), " ".join(new[50:])]
    excerpts = redline([" ".join(old)], pages).excerpts
    assert [(page, " ".join(p.text for p in passages)) for page, passages in excerpts] == [
        (1, " ".join(["w0 new", *old[1:6], "new", *old[6:18], "…"])),
        (2, " ".join(["…", *old[58:71], "new", *old[71:83], "…"])),
    ]
