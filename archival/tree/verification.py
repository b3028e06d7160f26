"""Comparing the nodes, and what records inherit, with the links."""

from collections.abc import Collection, Iterator

from archival.tree.dates import differing_dates, review_dates
from archival.tree.layout import Bounds, Inherited
from archival.tree.placement import Trees
from records.cataloguing.mirrors import MIRRORS
from records.cataloguing.verifying import Difference, batches_of_numbers
from records.cataloguing.writing import locked
from records.models import Link, Record
from records.models.bulk import chunks


def verify_tree(repair: bool = False) -> Iterator[Difference]:
    """Compare a few whole trees at a time. Only a second look at a suspect takes the write lock."""
    done: set[int] = set()
    for batch in batches_of_numbers():
        numbers = _connected(set(batch) - done)
        done |= numbers
        if suspects := {difference.number for difference in _differences(_read(numbers))}:
            with locked():
                trees = _read(_connected(suspects))
                found = sorted(_differences(trees))
                for chunk in chunks(trees.settle() if repair else ()):
                    for mirror in MIRRORS:
                        mirror.placed(chunk)
            yield from found
    for batch in batches_of_numbers():
        if doubtful := differing_dates(batch):
            with locked():
                wrong = sorted(differing_dates(doubtful.keys()))
                review_dates(wrong if repair else ())
            yield from (Difference(number, "tree (dates below)") for number in wrong)


def _connected(numbers: Collection[int]) -> set[int]:
    """Return the whole trees of these records, found by the links, since the nodes are in doubt."""
    links = Link.objects.filter(position=0, target__isnull=False).order_by()
    found, fresh = set(numbers), set(numbers)
    while fresh:
        reached: set[int] = set()
        for chunk in chunks(fresh):
            reached.update(links.filter(target__in=chunk).values_list("record", flat=True))
            above = links.filter(record__in=chunk).values_list("target", flat=True)
            reached.update(filter(None, above))
        fresh = reached - found
        found |= fresh
    return found


def _read(numbers: Collection[int]) -> Trees:
    trees = Trees()
    for chunk in chunks(sorted(numbers)):
        trees.read(Record.objects.filter(number__in=chunk))
    return trees


def _differences(trees: Trees) -> Iterator[Difference]:
    for number in trees.gone:
        yield Difference(number, "tree, left over")
    for number, bounds, inherited in trees.laid_out():
        held = trees.bounds.get(number)
        if held is None:
            yield Difference(number, "tree (no node)")
        elif (held, trees.inherited[number]) != (bounds, inherited):
            values = zip(
                (*Bounds._fields, *Inherited._fields),
                (*held, *trees.inherited[number]),
                (*bounds, *inherited),
                strict=True,
            )
            yield Difference(number, f"tree ({', '.join(n for n, a, b in values if a != b)})")
