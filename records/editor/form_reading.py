"""The parser of the submitted form view, whose controls `forms.FieldForm` has rendered."""

import re

from django.http import QueryDict

from records.editor.forms import in_one_line, packed, positions_of, unpacked
from records.editor.term_names import AS_STORED, TermNames
from records.editor.worksheet import TypingProblem, Worksheet, WorksheetRow, tidy, typeable
from records.format.description import Field
from records.format.wording import Message, gettext_noop

_TOO_LONG = gettext_noop(
    "“%(text)s” is too long for %(name)s, which has %(width)s places. Shorten it, or choose a"
    " code from the list."
)


def read_form(data: QueryDict, terms: TermNames = AS_STORED) -> Worksheet:
    """Parse a submitted form view into a worksheet, with its rows in the record's order."""
    keys = [int(key) for key in re.findall("[0-9]{1,9}", data.get("order", ""))]
    rows: list[WorksheetRow] = []
    problems: list[TypingProblem] = []
    for key in dict.fromkeys(keys):
        if tag := unpacked(data.get(f"f{key}-tag", "")):
            indicators = unpacked("".join(data.getlist(f"f{key}-indicators"))).ljust(2)[:2]
            sent = zip(data.getlist(f"f{key}-code"), data.getlist(f"f{key}-text"), strict=False)
            field = Field(tag[:3].ljust(3), indicators)
            field = field.with_subfields(_subfield(field, *each, terms) for each in sent)
            value = _read_value(data, WorksheetRow(key, field), problems)
            rows.append(WorksheetRow(key, Field(field.tag, indicators, field.subfields, value)))
    return Worksheet(rows, problems)


def _subfield(field: Field, sent: str, typed: str, terms: TermNames) -> tuple[str, str]:
    code, _, exact = map(unpacked, sent.partition(":"))
    typed = typeable(typed)
    if exact and typed == typeable(terms.shown(field, code, exact)):
        return code, exact
    return code, terms.stored(field, code, typed)


def _read_value(data: QueryDict, row: WorksheetRow, problems: list[TypingProblem]) -> str:
    """Return a control field's value from its inputs. Overlong input is added to `problems`."""
    prefix = f"f{row.key}-"
    value = unpacked(data.get(prefix + "format", data.get(prefix + "value", "")))
    if (typed := data.get(prefix + "control")) is not None and typed != in_one_line(value):
        return typed
    for position in positions_of(row.field):
        typed, old = data.get(prefix + position.key), position.read(value)
        if typed is None or typed == (packed(old) if position.choices else in_one_line(old)):
            continue
        text = unpacked(typed) if position.choices else tidy(typed)
        try:
            value = position.write(value, text)
        except ValueError:
            values = {"text": text, "name": position.name, "width": position.end - position.start}
            problems.append(TypingProblem(row.key, Message(_TOO_LONG, values)))
    return value
