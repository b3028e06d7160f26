"""The steps of a correction: replacing, setting, adding, removing and moving."""

import unicodedata
from collections.abc import Callable, Iterator, Sequence
from typing import Literal

import msgspec

from records.cataloguing.corrections.conditions import Test, texts_test
from records.cataloguing.corrections.field_specs import (
    ANY,
    CorrectionError,
    FieldSpec,
    check_correctable,
    parse_field_spec,
)
from records.cataloguing.corrections.patterns import Matching, replacer
from records.files.tagged import FieldSyntaxError, parse_field
from records.format.description import Description, Field, Subfield
from records.format.editions import definition
from records.format.wording import gettext_noop

Action = Literal["replace", "set", "add-field", "add-subfield", "remove", "move"]
Operation = Callable[[Description], Description]
_Rewrite = Callable[[Description, Field], Field | None]

_NEEDS_TEXT = gettext_noop("Enter the text.")
_NEEDS_ONE_CODE = gettext_noop("Name one subfield, as in 852 $c.")
_WRONG_LENGTH = gettext_noop("These positions take %(length)s characters. Type a blank as _.")
_NOT_FOR_CONTROL = gettext_noop("A control field or its positions can only be set to a text.")
_BAD_TARGET = gettext_noop(
    "A field goes to a field, as in 596 or 500 CA. A subfield goes to a subfield, as in $e or"
    " 250 $a."
)


class CorrectionStep(msgspec.Struct, frozen=True, omit_defaults=True):
    """One step of a correction, as it was typed into the form.

    `only_test` and `only_text` limit it to the fields or subfields whose text passes that test.
    With `only_code`, that subfield is tested instead.
    """

    action: Action
    spot: str = ""  # the field or subfield to work on, as `parse_field_spec` reads it
    text: str = ""  # the new text, or the whole field to add
    find: str = ""
    matching: Matching = "exact"
    target: str = ""  # where "move" puts it
    only_code: str = ""
    only_test: Test | None = None
    only_text: str = ""

    def compiled(self) -> Operation:
        """Return the step as a function. Raise `CorrectionError` if an input cannot be used.

        The function may raise it too, for a record on which the step cannot be carried out.
        """
        if self.action == "add-field":
            return _adding_field(self.text)
        scope = _Scope(self)
        match self.action:
            case "replace":
                return _replacing(scope, self)
            case "set":
                return _setting(scope, self.text)
            case "add-subfield":
                return _adding_subfield(scope, self.text)
            case "remove":
                return _removing(scope)
            case "move":
                return _moving(scope, parse_field_spec(self.target, "target", needs_tag=False))


class _Scope:
    """The fields and subfields that a step works on."""

    def __init__(self, step: CorrectionStep) -> None:
        self.spec = spec = parse_field_spec(step.spot)
        check_correctable(spec.tag, "spot")
        self._code = step.only_code
        self._holds = (
            texts_test(step.only_test, spec.typed(step.only_text), "only_text")
            if (step.only_test)
            else None
        )
        # Whether the test is on each named subfield, rather than on the field as a whole.
        self._tests_subfields = (
            bool(spec.codes)
            and step.action != "add-subfield"
            and (not self._code or self._code == spec.codes)
        )

    def takes(self, field: Field) -> bool:
        """Return whether the step works on this field."""
        if not self.spec.matches(field):
            return False
        if self._holds is None or self._tests_subfields:
            return True
        if self._code:
            return self._holds(field.all(self._code))
        if self.spec.is_control:
            return self._holds(self.spec.texts(field))
        return self._holds([text for _, text in field.subfields])

    def passes(self, texts: Sequence[str]) -> bool:
        return self._holds is None or not self._tests_subfields or self._holds(texts)

    def picks(self, subfield: Subfield) -> bool:
        """Return whether the step works on this subfield of a field that it takes."""
        code, text = subfield
        return self.spec.reaches(code) and self.passes([text])

    def rewriting(self, rewrite: _Rewrite) -> Operation:
        """Return an operation that puts each field in scope through `rewrite`. None removes it."""

        def operation(description: Description) -> Description:
            fields = (rewrite(description, f) if self.takes(f) else f for f in description.fields)
            return description.with_fields(field for field in fields if field is not None)

        return operation

    def check_data_field(self) -> None:
        if self.spec.is_control:
            raise CorrectionError("spot", _NOT_FOR_CONTROL)

    def one_code(self) -> str:
        self.check_data_field()
        if len(self.spec.codes) != 1:
            raise CorrectionError("spot", _NEEDS_ONE_CODE)
        return self.spec.codes


def _required(text: str, part: str = "text") -> str:
    if not text.strip():
        raise CorrectionError(part, _NEEDS_TEXT)
    return text.strip()


def _kept(field: Field, subfields: list[Subfield]) -> Field | None:
    """Return the field with these subfields, or None if it has lost its last one."""
    return field.with_subfields(subfields) if subfields or not field.subfields else None


def _with_new(description: Description, field: Field) -> Description:
    return description if field in description.all(field.tag) else description.with_added(field)


def _with_subfield_added(description: Description, field: Field, new: Subfield) -> Field:
    """Return the field with `new` before the subfields that the definition lists after it."""
    entry = definition(description.edition).of(field)
    order = list(entry.subfields) if entry else []
    code, _ = new
    later = order[order.index(code) + 1 :] if code in order else []
    at = len(field.subfields)
    while at and field.subfields[at - 1][0] in later:
        at -= 1
    return field.with_subfields((*field.subfields[:at], new, *field.subfields[at:]))


def _adding_field(text: str) -> Operation:
    try:
        field = parse_field(_required(text))
    except FieldSyntaxError as error:
        raise CorrectionError("text", error.message.template, **error.message.values) from None
    check_correctable(field.tag, "text")
    return lambda description: _with_new(description, field)


def _adding_subfield(scope: _Scope, text: str) -> Operation:
    new = scope.one_code(), _required(text)
    return scope.rewriting(
        lambda description, field: (
            field if new in field.subfields else _with_subfield_added(description, field, new)
        )
    )


def _removing(scope: _Scope) -> Operation:
    if scope.spec.positions:
        raise CorrectionError("spot", _NOT_FOR_CONTROL)
    if not scope.spec.codes:
        return scope.rewriting(lambda _description, _field: None)
    return scope.rewriting(
        lambda _, field: _kept(field, [each for each in field.subfields if not scope.picks(each)])
    )


def _replacing(scope: _Scope, step: CorrectionStep) -> Operation:
    scope.check_data_field()
    if not step.find:
        raise CorrectionError("find", _NEEDS_TEXT)
    replace = replacer(step.find, step.text, step.matching)

    def replaced(field: Field) -> Iterator[Subfield]:
        for code, text in field.subfields:
            new = replace(text) if scope.picks((code, text)) else text
            if new == text:
                yield code, text
            elif new.strip():
                yield code, unicodedata.normalize("NFC", new.strip())

    return scope.rewriting(lambda _, field: _kept(field, list(replaced(field))))


def _setting(scope: _Scope, text: str) -> Operation:
    if scope.spec.is_control:
        return _setting_control(scope, scope.spec.typed(_required(text)))
    code = scope.one_code()
    new = code, _required(text)

    def rewrite(description: Description, field: Field) -> Field:
        if not field.all(code):
            return _with_subfield_added(description, field, new) if scope.passes([]) else field
        subfields: list[Subfield] = []
        for old in field.subfields:
            if not scope.picks(old):
                subfields.append(old)
            elif new not in subfields:
                subfields.append(new)
        return field.with_subfields(subfields)

    return scope.rewriting(rewrite)


def _setting_control(scope: _Scope, text: str) -> Operation:
    if scope.spec.positions is None:
        return scope.rewriting(lambda _, field: Field.control(field.tag, text))
    start, end = scope.spec.positions
    if len(text) != end - start:
        raise CorrectionError("text", _WRONG_LENGTH, length=end - start)
    return scope.rewriting(
        lambda _, field: Field.control(
            field.tag, field.value[:start].ljust(start) + text + field.value[end:]
        )
    )


def _moving(scope: _Scope, target: FieldSpec) -> Operation:
    scope.check_data_field()
    check_correctable(target.tag, "target")
    if target.is_control or ANY in target.tag or len(target.codes) != bool(scope.spec.codes):
        raise CorrectionError("target", _BAD_TARGET)
    if not target.codes:
        return _retagging(scope, target)
    if not target.tag or (target.tag == scope.spec.tag and not target.indicators):
        return scope.rewriting(
            lambda _, field: field.with_subfields(
                (target.codes if scope.picks((code, text)) else code, text)
                for code, text in field.subfields
            )
        )
    remove, indicators = _removing(scope), _indicators("  ", target)

    def operation(description: Description) -> Description:
        moved = remove(description)
        for field in filter(scope.takes, description.fields):
            for _, text in filter(scope.picks, field.subfields):
                moved = _with_new(moved, Field(target.tag, indicators, ((target.codes, text),)))
        return moved

    return operation


def _retagging(scope: _Scope, target: FieldSpec) -> Operation:
    def renamed(field: Field) -> Field:
        return Field(target.tag, _indicators(field.indicators, target), field.subfields)

    # A field that keeps its tag keeps its place. The others go where their new tag belongs.
    in_place = scope.rewriting(lambda _, f: renamed(f) if f.tag == target.tag else None)

    def operation(description: Description) -> Description:
        moved = in_place(description)
        for field in description.fields:
            if field.tag != target.tag and scope.takes(field):
                moved = _with_new(moved, renamed(field))
        return moved

    return operation


def _indicators(old: str, target: FieldSpec) -> str:
    wanted = target.indicators or ANY * 2
    return "".join(kept if new == ANY else new for kept, new in zip(old, wanted, strict=False))
