"""Prepares the mail by which a reader asks an archive for units. It holds only public text."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple
from urllib.parse import quote

from django.utils.translation import get_language, gettext, ngettext

from records.catalogue.field_formatter import FieldFormatter, external_url
from records.catalogue.listing import ShownDate
from records.catalogue.restrictions import RestrictionMark
from records.conditions import InheritedField
from records.exports.ris import nearest_shelfmark
from records.format import facts, labels
from records.format.conditions import condition_fields
from records.format.description import Description
from records.format.public import public_view
from records.format.vocabulary import Vocabularies
from records.format.wording import COLON
from records.models import Institution, Record

# Windows and Outlook cut or refuse a link of more than about 2,000 characters.
LONGEST_LINK = 2000
_SUBJECT_LENGTH = 100


class RequestedUnit(NamedTuple):
    """A unit as a request names it. `shelfmark` may be that of a unit above."""

    record: Record
    date: ShownDate
    shelfmark: str
    conditions: list[str]
    address: str

    @property
    def caption(self) -> str:
        return ", ".join(filter(None, (self.record.caption, self.date.text)))

    @property
    def place(self) -> str:
        """The shelfmark, which says so if it is not the unit's own."""
        if self.shelfmark and not self.record.shelfmark:
            return gettext("in %(shelfmark)s") % {"shelfmark": self.shelfmark}
        return self.shelfmark


class PreparedRequest(NamedTuple):
    """A mail to one archive.

    `link` opens it, and is empty if the archive has no address. Unless `link_has_text`, the text
    is too long for a link, and the reader pastes it in.
    """

    subject: str
    text: str
    link: str
    link_has_text: bool


class Contact(NamedTuple):
    """An archive as templates/catalogue/contact.html shows it."""

    institution: Institution

    @property
    def website(self) -> str:
        return external_url(self.institution.url)


def requested_unit(
    record: Record,
    date: ShownDate,
    path: Sequence[Record],
    mark: RestrictionMark | None,
    inherited: Iterable[InheritedField],
    vocabularies: Vocabularies,
    site: str,
) -> RequestedUnit:
    """Return the unit with the conditions in force: its embargo, 852's notice, 506 and 540."""
    own, language = record.description, get_language()
    colon = COLON.text(language)
    conditions = [f"{gettext('Documents')}{colon}{mark.text}"] if mark else []
    if (shelfmark := facts.active_shelfmark(own)) and shelfmark.access:
        conditions.append(labels.term_label(shelfmark.access, "access", vocabularies, language))
    stating = [
        own.with_fields(condition_fields(own)),
        *(Description([each.field], None, each.edition) for each in inherited),
    ]
    conditions += [
        f"{statement.label}{colon}{' '.join(statement.text.split())}"
        for description in stating
        for statement in FieldFormatter(public_view(description), vocabularies, {}).statements()
        if statement.source.tag != "355" and statement.text
    ]
    return RequestedUnit(
        record,
        date,
        nearest_shelfmark(record.shelfmark, path),
        list(dict.fromkeys(conditions)),
        site + record.get_absolute_url(),
    )


def prepare_request(
    institution: Institution | None, units: Sequence[RequestedUnit]
) -> PreparedRequest:
    names = ", ".join(dict.fromkeys(unit.shelfmark or unit.record.shown_title for unit in units))
    names = " ".join(names.split())
    if len(names) > _SUBJECT_LENGTH:
        names = names[:_SUBJECT_LENGTH] + "…"
    subject = gettext("Request to consult %(units)s") % {"units": names}
    text = "\n".join(_lines(units))
    if not (institution and institution.email):
        return PreparedRequest(subject, text, "", False)
    link = f"mailto:{quote(institution.email, safe='@')}?subject={_encoded(subject)}"
    whole = f"{link}&body={_encoded(text)}"
    fits = len(whole) <= LONGEST_LINK
    return PreparedRequest(subject, text, whole if fits else link, fits)


def _lines(units: Sequence[RequestedUnit]) -> Iterator[str]:
    """Yield the mail's lines. A condition on several units is stated once, after them."""
    places: dict[str, list[int]] = defaultdict(list)
    for place, unit in enumerate(units, 1):
        for condition in unit.conditions:
            places[condition].append(place)
    shared: dict[tuple[int, ...], list[str]] = defaultdict(list)
    for condition, own in places.items():
        if len(own) > 1:
            shared[tuple(own)].append(condition)
    yield from (gettext("Dear Sir or Madam,"), "")
    yield ngettext(
        "I would like to consult the following unit:",
        "I would like to consult the following units:",
        len(units),
    )
    for place, unit in enumerate(units, 1):
        alone = [condition for condition in unit.conditions if len(places[condition]) == 1]
        first, *rest = filter(None, (unit.place, unit.caption, *alone, unit.address))
        yield from ("", f"{place}. {first}" if len(units) > 1 else first, *rest)
    for numbers, conditions in shared.items():
        heading = gettext("For nos. %(numbers)s the catalogue states:")
        if len(numbers) == len(units):
            heading = gettext("For all of them the catalogue states:")
        yield from ("", heading % {"numbers": ", ".join(map(str, numbers))}, *conditions)
    yield from ("", gettext("Preferred date of my visit:"), "", gettext("Yours faithfully,"), "")


def _encoded(text: str) -> str:
    """Encode a part of a mailto link, whose lines end in CR LF (RFC 6068)."""
    return quote("\r\n".join(text.splitlines()), safe="(),:", errors="replace")
