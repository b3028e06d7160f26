"""Fills in 852 $a, $b and $c for imported units of a table or finding aid that leave them open."""

from collections.abc import Collection, Mapping
from functools import cached_property

from records.access import Viewer, paths
from records.cataloguing.importing.report import ImportReport
from records.cataloguing.importing.sources import IncomingRecord
from records.files.options import OptionHint
from records.files.reading import Problem
from records.files.sheets.targets import ARCHIVE, COUNTRY, LOCATION
from records.files.units import Holding
from records.format import facts
from records.format.description import Description
from records.format.wording import Message, gettext_noop
from records.models import Institution, InstitutionName, Shelfmark
from records.models.bulk import chunks
from records.models.institution import name_key

_NO_ARCHIVE = gettext_noop(
    "The file names no archive for this unit, so its 852 is missing or incomplete. Name one for "
    "the whole file with %(option)s."
)
_HINT = OptionHint("holder", "--option archive=NAME --option country=CH")


class HoldingCompleter:
    """Completes the country, archive and location in the 852 of incoming units.

    A reader knows only its file. This takes what is missing from the stored units above, and then
    from the institution.
    """

    def __init__(self, viewer: Viewer, report: ImportReport) -> None:
        self._viewer, self._report = viewer, report
        self._advised: set[str] = set()  # the files that were told to name an archive
        self._known: dict[int | None, Holding] = {None: Holding()}

    def complete(self, batch: list[IncomingRecord]) -> None:
        made = [each for each in batch if each.is_made and not each.change]
        in_batch = {each.description.assigned_number: each.description for each in made}
        parents = {facts.parent_number(description) for description in in_batch.values()}
        self._load({n for n in parents if n and n not in in_batch and n not in self._known})
        for incoming in made:
            holding = self._of(incoming.description.number, in_batch)
            if not (holding.archive or incoming.file in self._advised):
                self._advised.add(incoming.file)
                message = Message(_NO_ARCHIVE, {"option": _HINT})
                self._report.problem(incoming.file, Problem(incoming.position, message, lost=False))
            incoming.description = _held(
                incoming.description, self._with_institution_defaults(holding).located()
            )

    def _of(self, number: int | None, in_batch: Mapping[int, Description]) -> Holding:
        line: dict[int, Holding] = {}
        while number and number in in_batch and number not in self._known and number not in line:
            line[number] = _stated(in_batch[number])
            number = facts.parent_number(in_batch[number])
        holding = self._known.get(number, Holding())
        for number, own in reversed(line.items()):
            holding = self._known[number] = self._within(own, holding)
        return holding

    def _within(self, own: Holding, above: Holding) -> Holding:
        """Return `own.within(above)`, counting two names of one institution as one archive."""
        institution = self._institutions.get(name_key(own.archive))
        if institution and institution == self._institutions.get(name_key(above.archive)):
            above = above._replace(archive=own.archive)
        return own.within(above)

    def _with_institution_defaults(self, holding: Holding) -> Holding:
        institution = self._institutions.get(name_key(holding.archive))
        if institution is None:
            return holding
        return holding.within(Holding(institution.country, "", institution.default_location))

    @cached_property
    def _institutions(self) -> dict[str, Institution]:
        names = InstitutionName.objects.select_related("institution")
        return {name.key: name.institution for name in names}

    def _load(self, numbers: Collection[int]) -> None:
        for chunk in chunks(numbers):
            lines = {
                number: [*(unit.number for unit in above), number]
                for number, above in paths(self._viewer, chunk).items()
            }
            units = self._viewer.records().filter(number__in=set().union(*lines.values()))
            rows = Shelfmark.objects.filter(record__in=units, kind=Shelfmark.Kind.ACTIVE)
            first_last = rows.exclude(archive="", text="").order_by("-position")
            stated = {
                number: _without_repetition(Holding(*texts))
                for number, *texts in first_last.values_list("record", *Holding._fields)
            }
            for number, line in lines.items():
                holding = Holding()
                for unit in line:
                    holding = self._within(stated.get(unit, Holding()), holding)
                self._known[number] = holding


def _stated(description: Description) -> Holding:
    active = facts.active_shelfmark(description)
    if active is None:
        return Holding()
    return _without_repetition(Holding(active.country, active.archive, active.location))


def _without_repetition(holding: Holding) -> Holding:
    """Leave the location open if it repeats the archive, as the readers do for want of one."""
    return holding._replace(location="") if holding.location == holding.archive else holding


def _held(description: Description, holding: Holding) -> Description:
    """Return the record with the gaps in its 852 filled. A unit without 852 gets none."""
    if facts.active_shelfmark(description) is None:
        return description
    columns = zip((COUNTRY, ARCHIVE, LOCATION), _stated(description), holding, strict=True)
    for target, own, text in columns:
        if text and not own and target.accessor:
            description = target.accessor.write(description, [text])
    return description
