"""Looking up the records that a write links to, as they are stored and as they will be."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from records.access import Viewer
from records.files.units import SUPPLIED
from records.format import facts
from records.format.conventions import conventions
from records.format.description import Description, format_number
from records.format.findings import Finding
from records.format.relations import (
    Relative,
    check_levels,
    check_relations,
    relation_finding,
    relative_of,
)
from records.format.sorting import natural_key
from records.models import Link, Record
from records.models.bulk import chunks
from records.models.record import stored_description


class Relatives:
    """A cache of linked records, for the checks that need more than one record.

    `stored` answers from the database. `after_write` answers from `pending`, the versions that are
    about to be written, where there is one.
    """

    def __init__(self, viewer: Viewer) -> None:
        self._viewer = viewer
        self._cache: dict[int, Relative | None] = {}
        self.pending: dict[int, Relative | None] = {}  # None: about to be deleted
        self._named: dict[int, int | None] = {}
        self._importing_owners: dict[int, int | None] = {}
        self.withheld: set[int] = set()

    def stored(self, number: int) -> Relative | None:
        if number not in self._cache:
            self._load({number})
        return self._cache[number]

    def after_write(self, number: int) -> Relative | None:
        return self.pending[number] if number in self.pending else self.stored(number)

    def note_stored(self, number: int, record: Record | None) -> None:
        """Spare the query for a record that the caller has read."""
        self._cache[number] = relative_of(record.description) if record else None

    def owner_after_write(
        self, line: Sequence[Relative], named: Mapping[int, int | None]
    ) -> int | None:
        """Return the institution of `line[0]`, given its ancestors. `named` has the new 852s."""
        for unit in line:
            if unit.number and (owner := named.get(unit.number, self._named.get(unit.number))):
                return owner
        return self.importing_owner(line[-1].parent) if line else None

    def importing_owner(self, number: int | None) -> int | None:
        """Return the institution of a unit that an import has stored but not yet placed."""
        if number and number not in self._importing_owners:
            self._importing_owners[number] = None  # ends a cycle
            record = (
                Record.objects.exclude(state=Record.State.DELETED).filter(number=number).first()
            )
            if record:
                above = record.links.filter(position=0).values_list("target", flat=True)
                named = record.named_institution_id
                self._importing_owners[number] = named or self.importing_owner(above.first())
        return self._importing_owners[number] if number else None

    def load_above(self, relatives: Iterable[Relative | None]) -> None:
        """Read at once what the checks of these records will ask for."""
        while wanted := {
            link.target
            for relative in relatives
            if relative
            for link in relative.links
            if link.target and link.target not in self._cache and link.target not in self.pending
        }:
            self._load(wanted)
            relatives = [self._cache[number] for number in wanted]

    def findings_after_write(self, relative: Relative) -> list[Finding]:
        return list(check_relations(relative, self.after_write, self.withheld))

    def findings_as_stored(self, relative: Relative) -> list[Finding]:
        return list(check_relations(relative, self.stored, self.withheld))

    def findings_below(self, relative: Relative) -> list[Finding]:
        """The errors that this record's level makes for the children that stay as they are."""
        children = Link.objects.filter(target=relative.number, position=0)
        rows = children.values_list("record", "record__level")
        staying = {level for number, level in rows if number not in self.pending}
        return [f for level in sorted(staying) for f in check_levels(level, relative.level, "773")
                if f.is_error][:1]  # fmt: skip

    def _load(self, numbers: set[int]) -> None:
        self._cache.update(dict.fromkeys(numbers))
        for chunk in chunks(numbers):
            rows = Record.objects.live().filter(number__in=chunk)
            for number, edition, data, is_public, owner, named in rows.values_list(
                "number",
                "edition",
                "content__data",
                "is_public",
                "institution",
                "named_institution",
            ):
                self._cache[number] = relative_of(stored_description(number, edition, data))
                self._named[number] = named
                if not (is_public or self._viewer.is_staff_of(owner)):
                    self.withheld.add(number)


def shelfmark_findings(viewer: Viewer, description: Description) -> Iterator[Finding]:
    """Warn of a shelfmark that is in use.

    The parts of a bound volume may share one, and a unit may have that of the unit above it.
    """
    shelfmark = facts.active_shelfmark(description)
    if shelfmark is None or shelfmark.text in ("", *SUPPLIED) or description.all("773"):
        return
    others = viewer.records().filter(
        shelfmarks__key=natural_key(shelfmark.text),
        shelfmarks__kind="active",
        shelfmarks__archive=shelfmark.archive,
    )
    if others.filter(number=facts.parent_number(description) or 0).exists():
        return
    below = Link.objects.filter(position=0, target__in=others.values("number"))
    others = others.exclude(number__in=below.values("record"))
    other = others.exclude(number=description.number or 0).exclude(links__tag="773").first()
    if other:
        yield relation_finding(
            "shelfmark-in-use",
            "852",
            conventions(description.edition).shelfmark_codes.text,
            description.fields.index(shelfmark.field),
            target=format_number(other.number),
        )
