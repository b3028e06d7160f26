"""Which records a batch corrects, and which of their fields a step works on."""

from collections.abc import Callable, Sequence
from typing import Literal

import msgspec

from records.cataloguing.corrections.field_specs import FieldSpec, Unusable, read_spot
from records.cataloguing.corrections.patterns import compiled
from records.format.description import Description
from records.format.wording import gettext_noop

Test = Literal["exists", "missing", "contains", "lacks", "is", "is-not", "starts", "matches"]
TextsTest = Callable[[Sequence[str]], bool]

_NEEDS_TEXT = gettext_noop("Enter the text to compare with.")


class Condition(msgspec.Struct, frozen=True):
    spot: str
    test: Test = "exists"
    text: str = ""

    def compiled(self) -> Callable[[Description], bool]:
        """Raises Unusable."""
        spot = read_spot(self.spot)
        holds = texts_test(self.test, spot.typed(self.text), "text")
        return lambda description: holds(_texts(spot, description))


def _texts(spot: FieldSpec, description: Description) -> list[str]:
    fields = description.by_tag.get(spot.tag) or description.fields
    return [text for field in fields if spot.matches(field) for text in spot.texts(field)]


def texts_test(test: Test, wanted: str, part: str) -> TextsTest:
    """A negative test holds where none of the texts passes the positive one."""
    if test in ("exists", "missing"):
        return lambda texts: bool(texts) == (test == "exists")
    if not wanted:
        raise Unusable(part, _NEEDS_TEXT)
    if test == "matches":
        pattern = compiled(wanted, "pattern", part)
        return lambda texts: any(pattern.search(text) for text in texts)
    folded = wanted.casefold()
    passes: Callable[[str, str], bool] = {
        "contains": str.__contains__,
        "lacks": str.__contains__,
        "is": str.__eq__,
        "is-not": str.__eq__,
        "starts": str.startswith,
    }[test]
    is_negative = test in ("lacks", "is-not")
    return lambda texts: any(passes(text.casefold(), folded) for text in texts) != is_negative
