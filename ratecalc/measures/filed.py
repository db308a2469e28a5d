"""A filing's figures as filed, for a calculation that stops where one is lacking."""

from ratecalc.core.keys import Key
from ratecalc.development.graph import Development
from ratecalc.methods import TooThin
from ratecalc.templates import describe


class Filed:
    def __init__(self, development: Development) -> None:
        self.development = development
        self.figures = development.figures

    def value(self, key: Key | None) -> float | None:
        """As filed."""
        return self.development.value_of(key)

    def need(self, key: Key) -> float:
        if (value := self.value(key)) is None:
            raise TooThin(f"It needs a figure that is not stated: {describe(key)}.")
        return value

    def optional(self, key: Key, default: float = 0.0) -> float:
        """An empty cell counts as the default. One that cannot be read does not."""
        if (value := self.value(key)) is not None:
            return value
        if (figure := self.figures.get(key)) and figure.problem:
            raise TooThin(f"{describe(key)} {figure.problem.explanation}.")
        if doubt := self.figures.doubts.about(key):
            raise TooThin(doubt.reason)
        return default

    def first(self, *keys: Key) -> Key | None:
        return next((key for key in keys if self.value(key) is not None), None)

    def need_first(self, *keys: Key) -> float:
        return self.need(self.first(*keys) or keys[0])
