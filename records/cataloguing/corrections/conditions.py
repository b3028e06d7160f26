"""The tests that choose which records a correction changes, and which fields a step works on."""

from collections.abc import Callable, Sequence
from typing import Literal

import msgspec

from records.cataloguing.corrections.field_specs import CorrectionError, FieldSpec, parse_field_spec
from records.cataloguing.corrections.patterns import compiled
from records.format.description import Description
from records.format.wording import gettext_noop

Test = Literal["exists", "missing", "contains", "lacks", "is", "is-not", "starts", "matches"]
TextsTest = Callable[[Sequence[str]], bool]

_NEEDS_TEXT = gettext_noop("Enter the text to compare with.")


class CorrectionCondition(msgspec.Struct, frozen=True):
    """A test that a record must pass to be corrected, such as: `852 $c` contains "Magazin"."""

    spot: str  # the field or subfield to test, as `parse_field_spec` reads it
    test: Test = "exists"
    text: str = ""

    def compiled(self) -> Callable[[Description], bool]:
        """Return the test as a function. Raise `CorrectionError` if an input cannot be used."""
        spec = parse_field_spec(self.spot)
        holds = texts_test(self.test, spec.typed(self.text), "text")
        return lambda description: holds(_texts(spec, description))


def _texts(spec: FieldSpec, description: Description) -> list[str]:
    fields = description.by_tag.get(spec.tag) or description.fields
    return [text for field in fields if spec.matches(field) for text in spec.texts(field)]


def texts_test(test: Test, wanted: str, part: str) -> TextsTest:
    """Return a function that says whether any of some texts passes the test.

    A negative test holds if none passes the positive one. `part` names the input to blame in a
    `CorrectionError`.
    """
    if test in ("exists", "missing"):
        return lambda texts: bool(texts) == (test == "exists")
    if not wanted:
        raise CorrectionError(part, _NEEDS_TEXT)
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
