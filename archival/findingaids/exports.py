"""Registers the finding aids as export formats, and reads their units from the catalogue."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain, groupby, islice, tee
from operator import itemgetter
from typing import NamedTuple

from django.conf import settings
from django.utils import timezone
from django.utils.functional import Promise
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from archival.findingaids.aid import FindingAid, FindingAidUnit, MissingRequirements, Repository
from archival.findingaids.ead.writer import write_apeead, write_ead, write_ead3
from archival.findingaids.printed import rendering
from archival.findingaids.printed.inventory import Inventory, InventoryKind, compose, down_to
from archival.findingaids.tei.writer import write_tei
from archival.tree.queries import walk
from records.access import PUBLIC, Shown, Viewer, paths, show, shown, with_public_links
from records.cataloguing.refusals import Refused, worded
from records.cataloguing.vocabularies import load_vocabularies
from records.dates_below import UNDATED, dates_below
from records.exports import Deferred, Export, ExportFormat, register_export
from records.files.writing import Report
from records.format import levels
from records.format.conditions import standing_alone
from records.format.dates import DateSpan
from records.format.description import Description
from records.format.wording import LANGUAGES
from records.hierarchy import hierarchy
from records.models import Institution, Link, Record
from records.models.institution import InstitutionName
from records.models.record import RecordQuerySet
from records.protection import protections

Writer = Callable[[FindingAid, Export], Iterator[bytes]]

# Contents and indexes need all pages in memory: about 75 MB for each thousand units.
MOST_PRINTED = 15_000


def repository_of(owner: Institution | None) -> Repository:
    if owner is None:
        return Repository()
    return Repository(owner.name, owner.isil, owner.address, owner.country, owner.email, owner.url)


class _TreePosition(NamedTuple):
    """The columns `_POSITION_COLUMNS` of a unit. Its descendants lie between its two bounds."""

    fonds: int | None
    tree: int
    left: int
    right: int


_POSITION_COLUMNS = ("fonds", "node__tree_id", "node__lft", "node__rght")


class FindingAidLoader:
    """Reads the finding aids of one export from the database.

    What they have in common, such as vocabularies and institutions, is read only once.
    """

    def __init__(self, export: Export, viewer: Viewer) -> None:
        self.viewer = viewer
        self.language = export.options.get("language") or export.language[:2]
        if self.language not in LANGUAGES:
            raise _unknown_choice("language", self.language, LANGUAGES)
        self.made = timezone.localdate()
        self.vocabularies = load_vocabularies()
        self.repositories: dict[int | None, Repository] = {
            each.pk: repository_of(each) for each in Institution.objects.all()
        }
        self.isils = dict(InstitutionName.objects.values_list("name", "institution__isil"))
        self.protections = protections()

    @cached_property
    def hidden(self) -> set[int]:
        """The hidden records that public ones link to. Only staff get to see such links."""
        if not self.viewer.is_staff:
            return set()
        targets = Link.objects.filter(record__is_public=True).values("target")
        hidden = Record.objects.filter(is_public=False, number__in=targets)
        return set(hidden.values_list("number", flat=True))

    def of(self, root: Record) -> FindingAid:
        """Return the finding aid for `root` and all below it."""
        units = self._with_public_links(walk(self.viewer, root.number))
        above = paths(self.viewer, [root.number])[root.number]
        dates = self._dates_below(Record.objects.filter(hierarchy().within(root.number)))
        dates |= self._dates_below(Record.objects.filter(number__in=[u.number for u in above]))
        return self._finding_aid(units, [show(self.viewer, each) for each in above], dates)

    def of_each_fonds(self) -> Iterator[tuple[int, FindingAid]]:
        """Yield the system number and the finding aid of each fonds.

        All come from one query, as a query for each fonds would take longer than writing it.
        """
        # An inner join lets the database follow the tree's index, and not sort all records.
        records = hierarchy().in_order(Record.objects.filter(node__isnull=False))
        units = shown(self.viewer, records, *_POSITION_COLUMNS)
        if self.viewer.is_staff:
            units = with_public_links(units)
        dates = self._dates_below(Record.objects.all())
        for fonds, group in groupby(_with_paths(units), key=itemgetter(0)):
            if fonds is not None:
                _fonds, path, top = next(group)
                context = [each.description for each in path]
                below = ((len(own) - len(path), unit) for _fonds, own, unit in group)
                yield fonds, self._finding_aid(chain([(0, top)], below), context, dates)

    def _dates_below(self, units: RecordQuerySet) -> dict[int, DateSpan]:
        """A public unit gets the public's years, as they are not marked as internal for staff."""
        undated = units.filter(UNDATED).values_list("number", flat=True)
        found = dates_below(PUBLIC, undated)
        if self.viewer.is_staff:
            found |= dates_below(self.viewer, undated.filter(is_public=False))
        return found

    def _with_public_links(
        self, walked: Iterator[tuple[int, Shown]]
    ) -> Iterator[tuple[int, Shown]]:
        """What a finding aid for staff does not mark as internal must be fit for the public."""
        if not self.viewer.is_staff:
            return walked
        depths, units = tee(walked)
        shown_units = with_public_links(unit for _depth, unit in units)
        return zip((depth for depth, _unit in depths), shown_units, strict=True)

    def _finding_aid(
        self,
        walked: Iterator[tuple[int, Shown]],
        context: list[Description],
        dates: Mapping[int, DateSpan],
    ) -> FindingAid:
        first = next(walked, None)
        if first is None:
            raise Refused(gettext("This unit is not public, so it has no public finding aid."))
        depth, top = first
        if self.viewer.is_staff:
            stated = [each.number for each in context]
            marked = standing_alone(top.description, self.protections, stated)
            first = depth, top._replace(description=marked)
        return FindingAid(
            (
                FindingAidUnit(depth, unit.description, not unit.is_public)
                for depth, unit in chain([first], walked)
            ),
            context,
            self.repositories.get(top.institution_id, Repository()),
            self.language,
            self.viewer.is_staff,
            self.made,
            self.isils,
            self.vocabularies,
            self.hidden,
            dates,
        )


def _with_paths(units: Iterable[Shown]) -> Iterator[tuple[int | None, Sequence[Shown], Shown]]:
    """Yield the fonds, the ancestors and the unit itself, for units that come in tree order."""
    path: list[Shown] = []
    positions: list[_TreePosition] = []
    for unit in units:
        own = _TreePosition(*unit.extra)
        while path and (positions[-1].tree != own.tree or positions[-1].right < own.left):
            del path[-1], positions[-1]
        yield own.fonds, tuple(path), unit
        path.append(unit)
        positions.append(own)


def _unknown_choice(option: str, value: str, known: Iterable[str]) -> Refused:
    return Refused(
        gettext("“%(value)s” is not a choice for “%(option)s”. These are: %(known)s.")
        % {"value": value, "option": option, "known": ", ".join(known)}
    )


def _lowest_level(options: Mapping[str, str]) -> levels.Level | None:
    name = options.get("level", "")
    if name and name not in levels.BY_NAME:
        raise _unknown_choice("level", name, levels.BY_NAME)
    return levels.BY_NAME.get(name)


def _xml_writer(write: Callable[[FindingAid, Report], Iterator[bytes]]) -> Writer:
    def written(aid: FindingAid, export: Export) -> Iterator[bytes]:
        try:
            return write(aid, export.report)
        except MissingRequirements as missing:
            raise Refused(" ".join(map(worded, missing.needs))) from None

    return written


def _composed(kind: InventoryKind, aid: FindingAid, export: Export) -> Inventory:
    lowest = _lowest_level(export.options)
    chosen = down_to(aid.units, lowest) if lowest else aid.units
    units = list(islice(chosen, MOST_PRINTED + 1) if export.served else chosen)
    if export.served and len(units) > MOST_PRINTED:
        reason = gettext(
            "The site prints at most %(most)s units at once."
            " Choose an overview, or one fonds or series at a time."
        )
        raise Refused(reason % {"most": MOST_PRINTED})
    return compose(replace(aid, units=units), kind, overview=lowest is not None)


def _pdf(kind: InventoryKind, aid: FindingAid, export: Export) -> Iterator[bytes]:
    cache_folder = settings.DATA_DIR / "finding-aids" if export.served else None
    return iter([rendering.pdf(_composed(kind, aid, export), cache_folder)])


def _web_page(aid: FindingAid, export: Export) -> Iterator[bytes]:
    return iter([rendering.web_page(_composed("inventory", aid, export))])


def _register(
    name: str,
    label: str | Promise,
    extension: str,
    content_type: str,
    write: Writer,
    public_only: bool = False,
) -> None:
    def loader(export: Export) -> FindingAidLoader:
        return FindingAidLoader(export, PUBLIC if public_only else export.viewer)

    def one(export: Export) -> Iterator[bytes]:
        if export.root is None:
            raise Refused(gettext("A finding aid describes one unit and all that is below it."))
        return write(loader(export).of(export.root), export)

    def each(export: Export) -> Iterator[tuple[int, Deferred]]:
        for number, aid in loader(export).of_each_fonds():
            yield number, partial(write, aid, export)

    register_export(ExportFormat(name, label, extension, content_type, one, True, each))


def register_finding_aids() -> None:
    xml, pdf = "application/xml", "application/pdf"
    _register("ead", "EAD 2002", "xml", xml, _xml_writer(write_ead))
    _register("apeead", "apeEAD", "xml", xml, _xml_writer(write_apeead), public_only=True)
    _register("ead3", "EAD3", "xml", xml, _xml_writer(write_ead3))
    _register("tei", "TEI", "xml", "application/tei+xml", _xml_writer(write_tei))
    _register("pdf", _("Finding aid (PDF)"), "pdf", pdf, partial(_pdf, "inventory"))
    _register("html", _("Finding aid (web page)"), "html", "text/html; charset=utf-8", _web_page)
    _register("boxlist", _("Box list (PDF)"), "boxlist.pdf", pdf, partial(_pdf, "boxlist"))
    _register("labels", _("Folder labels (PDF)"), "labels.pdf", pdf, partial(_pdf, "labels"))
