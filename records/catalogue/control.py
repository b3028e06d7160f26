"""The statements about the description itself: its number, its depth and its dates."""

from collections.abc import Iterator
from datetime import date

from django.utils import timezone
from django.utils.translation import get_language

from records.catalogue.dating import readable_date
from records.catalogue.field_formatter import DisplayStatement
from records.format.dates import parse_span
from records.format.description import Description, Field, format_number
from records.format.editions import definition
from records.format.fixed import POSITIONS

_RULES, _DATES = "3.7.2", "3.7.3"  # of ISAD(G)


def number_statements(description: Description) -> Iterator[DisplayStatement]:
    if description.number:
        text = format_number(description.number)
        label = definition("2012").fields["SYS"].public_label.text(get_language())
        yield DisplayStatement(label, "control", "", Field.control("SYS", text), text)


def isad_statements(description: Description) -> Iterator[DisplayStatement]:
    """Yield what the format's annex takes from the leader and from CAT.

    CAT is for staff, so the public gets only the day of entry, from 008.
    """
    depth, language = POSITIONS["completeness"], get_language()
    if (leader := description.first("LDR")) and (name := depth.choices.get(depth.of(description))):
        text = f"{depth.label.text(language)}: {name.text(language)}"
        yield DisplayStatement("", "control", _RULES, leader, text)
    if (fixed := description.first("008")) and (day := _day_of_entry(fixed.value[:6])):
        yield DisplayStatement("", "control", _DATES, fixed, readable_date(f"{day:%Y.%m.%d}"))
    stamps = description.all("CAT")
    days = (f"{c[:4]}.{c[4:6]}.{c[6:]}" for stamp in stamps for c in stamp.all("c"))
    if known := sorted(set(filter(parse_span, days))):
        period = "-".join(dict.fromkeys((known[0], known[-1])))
        yield DisplayStatement("", "control", _DATES, stamps[0], readable_date(period), hidden=True)


def _day_of_entry(text: str) -> date | None:
    """Read yymmdd, which cannot lie in the future."""
    try:
        day = date.fromisoformat(f"20{text}")
        return day if day.year <= timezone.localdate().year else day.replace(year=day.year - 100)
    except ValueError:
        return None
