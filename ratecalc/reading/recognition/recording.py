"""Notes on a reading what was inferred, what is lacking and what was not understood."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from ratecalc.core.cells import address, as_text
from ratecalc.core.doubts import Doubt
from ratecalc.core.fields import Field
from ratecalc.core.keys import Key
from ratecalc.core.wording import quoted
from ratecalc.reading.intake.values import parse_number
from ratecalc.reading.recognition.likeness import could_be
from ratecalc.reading.recognition.lists import Expected, LabelList, within
from ratecalc.reading.recognition.matching import NEAR, RELATED, Pairing, SheetLabel, guesses
from ratecalc.reading.region import Region, Spot
from ratecalc.reading.result import Inference, Lack, Reading, source_of
from ratecalc.templates.dimensions import MANUAL


@dataclass(frozen=True)
class Recorder:
    reading: Reading
    labels: LabelList
    region: Region
    members: tuple[str, ...] = ()
    usual: Collection[str] = ()

    def record(self, printed: Sequence[SheetLabel], paired: Mapping[int, Pairing]) -> list[Spot]:
        """Returns the labels that have figures and were not understood."""
        lines, reading = self.labels.lines, self.reading
        line_at = {pairing.printed: line for line, pairing in paired.items()}
        open_ = [at for at in range(len(lines)) if at not in paired]
        lacking = [at for at in open_ if not lines[at].optional or lines[at].name in self.usual]
        strays, last = [], -1
        for at, label in enumerate(printed):
            if at in line_at:
                last = line_at[at]
            elif label.has_figures or (label.cells and self._may_be_text(lacking)):
                strays.append(label.spot)
                could = [lines[line] for line in (*open_, *label.options)]
                doubt = self._unknown(label, could, self._guesses(label, open_, last))
                reading.doubts.append(doubt)
                reading.not_understood.append((doubt.source, doubt.text))
                if not reading.infers:
                    reading.unlisted.append(doubt)
            elif reading.mappings.blank:
                likely = self._guesses(label, open_, last)
                reading.unlisted.append(self._unknown(label, [], likely))
        for line, pairing in paired.items():
            if not pairing.certain:
                is_alone = not strays and not lacking
                self._infer(printed[pairing.printed], lines[line], pairing.likeness, is_alone)
        if not strays:
            for line in lacking:
                self.lack(lines[line])
        return strays

    def _may_be_text(self, lacking: Sequence[int]) -> bool:
        fields = (self.labels.lines[line].field for line in lacking)
        return any(field and not field.unit.numeric for field in fields)

    def _guesses(self, label: SheetLabel, open_: Sequence[int], after: int) -> tuple[str, ...]:
        steps = (step.id for step in self.labels.steps if _suits(step, label))
        return (*guesses(self.labels, label, open_, after), *steps)

    @property
    def _table(self) -> str:
        return self.labels.table + "b" * (self.members == (MANUAL,))

    def _unknown(
        self, label: SheetLabel, could_be: Sequence[Expected], likely: tuple[str, ...]
    ) -> Doubt:
        labels, text = self.labels, as_text(label.text)[:400]
        keys = [*(key for each in could_be for key in each.keys), *labels.unsure]
        where = f"{quoted(text)} at {address(*label.spot)}"
        if self.region.cell(label.spot) != label.text and text.startswith("(no label"):
            where = f"one with no label, at {address(*label.spot)}"
        return Doubt(
            source_of(self.region.grid, *label.spot),
            f"{self._table} has a {labels.noun} that was not understood: {where}.",
            within(dict.fromkeys(keys), self.members),
            text,
            labels.place,
            likely,
            labels.arithmetic,
        )

    def _infer(
        self, label: SheetLabel, expected: Expected, likeness: float | None, is_alone: bool
    ) -> None:
        otherwise = self._unknown(label, [expected], ())
        likely = (expected.name, *self._guesses(label, [], 0))
        alike = 1.0 if likeness is None else likeness
        is_numeric = not expected.holds and (not expected.field or expected.field.unit.numeric)
        self.reading.inferred.append(
            Inference(
                replace(otherwise, guesses=likely),
                expected.name,
                str(expected),
                self._keys(expected),
                near=alike >= NEAR or bool(expected.hint and expected.hint.matches(label.text)),
                plain=alike >= NEAR or (is_alone and (alike >= RELATED or not is_numeric)),
                reworded=likeness is not None,
            )
        )

    def infer_at(self, spot: Spot, expected: Expected) -> None:
        """For a line that its place alone makes known."""
        label = SheetLabel(spot, as_text(self.region.cell(spot)), list)
        self._infer(label, expected, RELATED, is_alone=True)

    def lack(self, expected: Expected, *, unless_it_closes: bool = False) -> None:
        """unless_it_closes: it is missed only where a formula fails without it."""
        if not (keys := self._keys(expected)):
            return
        region, labels = self.region, self.labels
        doubt = Doubt(
            source_of(region.grid, region.top, region.left),
            f"{self._table} has no {labels.noun} that was recognized as {quoted(expected)}.",
            keys,
        )
        self.reading.lacking.append(Lack(doubt, unless_it_closes or expected.optional))

    def _keys(self, expected: Expected) -> tuple[Key, ...]:
        return within(expected.keys, self.members)


def _suits(step: Field, label: SheetLabel) -> bool:
    """A multiplier lies near 1, and a line with several figures is by basis or by plan."""
    numbers = [number for cell in label.cells if (number := parse_number(cell)) is not None]
    if not numbers or (len(numbers) > 1 and len(step.dimensions) == 1):
        return False
    is_factor = all(0.5 <= number <= 2 for number in numbers if number)
    return (step.absent == 1) == is_factor and all(could_be(n, step.unit) for n in numbers)
