"""Links whose text still names a hidden unit that the record no longer stands below."""

from collections.abc import Collection, Iterator

from records.access import SYSTEM
from records.cataloguing.linking import PATH_SEPARATOR, link_names, with_names
from records.format import facts
from records.format.description import Description
from records.format.sorting import without_marks
from records.models import Link, Record
from records.models.bulk import chunks, sql_int_list

# A title may itself contain the separator.
_MOST_PARTS = 8


def renewed_paths(numbers: Collection[int]) -> Iterator[list[tuple[Description, int]]]:
    """New fields for the public ones of these records, and of those with a virtual link to them.

    Each comes with its version. Any other path stays, as it may be worded by hand.
    """
    virtual = Link.objects.filter(position__gt=0).order_by().values_list("record", flat=True)
    linking = {
        n for chunk in chunks(numbers) for n in virtual.filter(target__in=sql_int_list(chunk))
    }
    public = Record.objects.public().select_related("content")
    hidden: set[str] | None = None
    for chunk in chunks(sorted(linking.union(numbers))):
        rows = public.filter(number__in=sql_int_list(chunk))
        links = [(row, link) for row in rows for link in facts.links(row.description)]
        names = link_names(SYSTEM, {link.target for _, link in links if link.target})
        renewed: dict[Record, Description] = {}
        for row, link in links:
            key = link.field.tag, link.target
            if names.get(key, link.title) == link.title:
                continue
            hidden = _hidden_titles() if hidden is None else hidden
            if (_titles_in(link.title) - _titles_in(names[key])) & hidden:
                renewed[row] = with_names(renewed.get(row, row.description), {key: names[key]})
        yield [(description, row.version) for row, description in renewed.items()]


def _hidden_titles() -> set[str]:
    titles = Record.objects.filter(is_public=False).exclude(title="").order_by()
    return set(map(without_marks, titles.values_list("title", flat=True)))


def _titles_in(path: str) -> set[str]:
    parts = without_marks(path).split(PATH_SEPARATOR)
    return {
        PATH_SEPARATOR.join(parts[start : start + length])
        for start in range(len(parts))
        for length in range(1, _MOST_PARTS + 1)
    }
