"""Messages about files name options of the command line. The page has controls for those."""

import re

from django.utils.translation import gettext

from records.imports.forms import ChoicesForm

_OPTION = re.compile(r"(?:--option |--(?=encoding\b)|\b(?=dates=))(\w+)(?:=(\w+))?")


def with_controls(text: str) -> str:
    """`--option sheet=NAME` becomes “Worksheet”, and `dates=mdy` “Month first”."""
    return _OPTION.sub(_control, text.replace(" (--replace)", ""))


def _control(option: re.Match[str]) -> str:
    field = ChoicesForm.base_fields.get(option[1])
    if field is None:
        return option[0]
    label = dict(getattr(field, "choices", ())).get(option[2], field.label)
    return gettext("“%(name)s”") % {"name": label}
