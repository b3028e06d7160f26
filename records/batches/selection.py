"""Selecting the records that a batch looks at."""

from functools import cached_property

from django.http import QueryDict
from django.utils.translation import gettext

from records.access import Viewer
from records.batches.quality.finding_filter import FindingFilter
from records.cataloguing.refusals import Refused
from records.format.description import format_number, parse_number
from records.format.excerpts import excerpt
from records.hierarchy import hierarchy
from records.models import Record
from records.models.bulk import chunks
from records.models.record import RecordQuerySet
from records.search.query import FaultyQuery
from records.search.searching import Search

# A link need not name the source where a parameter tells it.
_IMPLIED = {"root": "root", "numbers": "numbers", "q": "search", "rule": "findings"}


class Selection:
    """A choice of records, given as query parameters, so that it can be linked to and stored.

    `source` is `root`, `numbers`, `search`, `findings` or `all`. The other parameters depend on it:

        Selection(viewer, QueryDict("root=83787")).numbers()  # that unit, and all below it
    """

    def __init__(self, viewer: Viewer, parameters: QueryDict) -> None:
        self.viewer, self.parameters = viewer, parameters
        implied = (source for name, source in _IMPLIED.items() if name in parameters)
        self.source = parameters.get("source") or next(implied, "")

    def numbers(self, limit: int | None = None) -> list[int]:
        """Return the system numbers of the selected records that the viewer may change.

        Raise `Refused` if the parameters cannot be used.
        """
        if self.source == "numbers":
            return self._listed()[:limit]
        try:
            records = self._records().filter(self.viewer.owns())
            return sorted(records.values_list("number", flat=True)[:limit])
        except FaultyQuery as fault:
            raise Refused(str(fault)) from None

    @cached_property
    def root(self) -> Record | None:
        number = parse_number(self.parameters.get("root", ""))
        return None if number is None else self.viewer.records().filter(number=number).first()

    @cached_property
    def finding_filter(self) -> FindingFilter:
        return FindingFilter.read(self.viewer, self.parameters)

    def _records(self) -> RecordQuerySet:
        match self.source:
            case "root" if self.root:
                return self.viewer.records().filter(hierarchy().within(self.root.number))
            case "root":
                raise Refused(gettext("Enter the system number of an existing unit."))
            case "search":
                return Search.from_parameters(self.viewer, self.parameters).records()
            case "findings":
                return self.finding_filter.records()
            case "all":
                return self.viewer.records()
        raise Refused(gettext("Choose the records."))

    def _listed(self) -> list[int]:
        words = self.parameters.get("numbers", "").replace(",", " ").replace(";", " ").split()
        if faulty := [excerpt(word) for word in words if parse_number(word) is None]:
            raise Refused(
                gettext("These are no system numbers: %(words)s") % {"words": _abridged(faulty)}
            )
        numbers = sorted({number for word in words if (number := parse_number(word))})
        own = self.viewer.own_records().values_list("number", flat=True)
        found = {number for chunk in chunks(numbers) for number in own.filter(number__in=chunk)}
        if missing := [format_number(number) for number in numbers if number not in found]:
            raise Refused(
                gettext("These records do not exist, or are not yours to change: %(numbers)s")
                % {"numbers": _abridged(missing)}
            )
        return numbers


def _abridged(words: list[str]) -> str:
    return ", ".join(words[:50]) + (" …" if len(words) > 50 else "")
