"""The rules that need other records: links, the order of levels, and what is said twice."""

import sys
from collections.abc import Callable, Container, Iterator
from functools import lru_cache

import msgspec

from records.format import facts, levels
from records.format.description import Description, Field, format_number
from records.format.findings import Finding, Severity
from records.format.protection import Protection, Protections, Unit, unit_of
from records.format.sorting import natural_key, without_marks
from records.format.wording import Message, gettext_noop

RELATION_RULES: dict[str, tuple[Severity, str]] = {
    "link-missing": (
        "error",
        gettext_noop("There is no record %(target)s. Enter the system number of an existing one."),
    ),
    "link-cycle": (
        "error",
        gettext_noop(
            "Record %(target)s is this record or lies below it. Link to a unit above instead."
        ),
    ),
    "tree-too-deep": (
        "error",
        gettext_noop(
            "The tree would be deeper than the limit of %(limit)s levels. Choose a parent further"
            " up."
        ),
    ),
    "link-to-hidden": (
        "warning",
        gettext_noop(
            "Record %(target)s is hidden, so the public will not see this link. Remove the link"
            " if it is not meant for staff alone."
        ),
    ),
    "level-order": (
        "error",
        gettext_noop(
            "The level %(child)s cannot stand below the level %(parent)s. Choose another level or"
            " another parent."
        ),
    ),
    "level-repeated": (
        "warning",
        gettext_noop(
            "The level %(child)s should not stand below itself. Choose the next lower level."
        ),
    ),
    "490-path-incomplete": (
        "warning",
        gettext_noop("490 $a should name every unit above, from the fonds down. Enter the path."),
    ),
    "690-repeated-below": (
        "warning",
        gettext_noop("Record %(target)s above has the same 690. Enter it at that level only."),
    ),
    "shelfmark-in-use": (
        "warning",
        gettext_noop("Record %(target)s has this shelfmark too. Check that it is meant."),
    ),
    "kept-hidden": (
        "warning",
        gettext_noop(
            "This record would have become public, or public too early. It was given 909 $f"
            " hide_this and, where there is an end, a 355 5_. Change those fields to publish it."
        ),
    ),
    "kept-draft": (
        "warning",
        gettext_noop(
            "This record was a draft, or stood below one. It has 909 $f hide_this draft or review,"
            " which only publishing removes."
        ),
    ),
    "kept-restricted": (
        "warning",
        gettext_noop(
            "The documents would have lost an embargo, so this record was given a 355 0_ of its"
            " own. Change that field to lift it."
        ),
    ),
    "parent-missing": (
        "warning",
        gettext_noop(
            "The unit above this record was refused or could not be read, and may hide it. The"
            " record stays hidden until that unit is imported."
        ),
    ),
    "left-public": (
        "warning",
        gettext_noop("This record was public, and is now hidden with all that is below it."),
    ),
}


class Upward(msgspec.Struct, frozen=True, gc=False):
    """A link to a unit above, with the position of its field."""

    target: int | None
    typed: str
    tag: str
    position: int


class Relative(msgspec.Struct, frozen=True, gc=False):
    """As much of a record as these rules need, small enough to hold for a whole catalogue."""

    number: int | None
    level: str
    own: Protection
    waits: bool
    title: str
    path: str
    links: tuple[Upward, ...]
    entries: tuple[tuple[int, Field], ...]  # the 690s, with their positions

    @property
    def parent(self) -> int | None:
        return self.links[0].target if self.links else None

    @property
    def unit(self) -> Unit:
        return Unit(self.parent, self.own, self.waits)


Lookup = Callable[[int], Relative | None]


def relative_of(description: Description) -> Relative:
    links = facts.links(description)
    level = facts.level(description)
    position, unit = description.fields.index, unit_of(description)
    return Relative(
        description.number,
        level.name if level else "",
        unit.own,
        unit.waits,
        facts.title(description),
        sys.intern(links[0].title) if links else "",
        tuple(
            Upward(k.target, "" if k.target else k.field.get("w"), k.field.tag, position(k.field))
            for k in links
        ),
        tuple((position(field), field) for field in description.all("690")),
    )


def sibling_key(sort_form: str) -> str:
    """Siblings sort naturally by 490 $i or 773 $j; those without one come last."""
    return natural_key(sort_form) or "\U0010ffff"


def relation_finding(
    rule: str, tag: str, subfield: str, position: int | None = None, **values: object
) -> Finding:
    severity, template = RELATION_RULES[rule]
    return Finding(rule, severity, Message(template, values), tag, subfield, position)


def too_deep(tag: str, position: int) -> Finding:
    """Return the error for the parent link of a unit that would pass `levels.DEPTH_LIMIT`."""
    return relation_finding("tree-too-deep", tag, "w", position, limit=levels.DEPTH_LIMIT)


def ancestors(relative: Relative, lookup: Lookup) -> list[Relative]:
    """From the parent upwards. In a cycle the list ends with the record whose link closes it."""
    found: list[Relative] = []
    seen = {relative.number}
    target = relative.parent
    while target is not None and target not in seen and (above := lookup(target)):
        found.append(above)
        seen.add(target)
        target = above.parent
    return found


def _links_to_hidden(relative: Relative, target: Relative, lookup: Lookup) -> bool:
    protections = Protections(lambda number: found.unit if (found := lookup(number)) else None)
    own, theirs = protections.of_unit(relative.unit), protections.of_unit(target.unit)
    return theirs.hidden is not None and own.hidden is None


def check_relations(
    relative: Relative, lookup: Lookup, withheld: Container[int] = ()
) -> Iterator[Finding]:
    """Check a record's links. A `withheld` target, hidden from the user, counts as missing."""
    for rank, link in enumerate(relative.links):
        own = link.target is not None and link.target == relative.number
        target = relative if own else lookup(link.target) if link.target else None
        if target is None or link.target in withheld:
            yield _at_link("link-missing", link)
        elif rank == 0:
            yield from _check_parent(relative, ancestors(relative, lookup))
        elif own:
            yield _at_link("link-cycle", link)
        elif _links_to_hidden(relative, target, lookup):
            yield _at_link("link-to-hidden", link)


def check_levels(child: str, parent: str, tag: str = "490") -> Iterator[Finding]:
    """Check the order of two levels. A bound part (773) may be an item in an item."""
    lower, upper = levels.BY_NAME.get(child), levels.BY_NAME.get(parent)
    if lower is None or upper is None:
        return
    if lower.rank < upper.rank:
        yield relation_finding("level-order", "351", "c", child=lower.label, parent=upper.label)
    elif lower is upper and not lower.nests and tag != "773":
        yield relation_finding("level-repeated", "351", "c", child=lower.label)


def _check_parent(relative: Relative, above: list[Relative]) -> Iterator[Finding]:
    link = relative.links[0]
    if relative.number is not None and (above[-1] if above else relative).parent == relative.number:
        yield _at_link("link-cycle", link)
        return
    if len(above) >= levels.DEPTH_LIMIT:
        yield too_deep(link.tag, link.position)
    yield from check_levels(relative.level, above[0].level, link.tag)
    if link.tag == "490":
        path = _words(relative.path)
        if any(_words(unit.title) not in path for unit in above if not _above_fonds(unit)):
            yield relation_finding("490-path-incomplete", "490", "a", link.position)
    for position, field in relative.entries:
        for unit in above:
            if unit.number and any(field == theirs for _, theirs in unit.entries):
                target = format_number(unit.number)
                yield relation_finding("690-repeated-below", "690", "", position, target=target)
                break


def _above_fonds(unit: Relative) -> bool:
    return unit.level in levels.ABOVE_FONDS


@lru_cache(maxsize=4096)
def _words(text: str) -> str:
    return "".join(filter(str.isalnum, without_marks(text))).casefold()


def _at_link(rule: str, link: Upward) -> Finding:
    target = format_number(link.target) if link.target else link.typed
    return relation_finding(rule, link.tag, "w", link.position, target=target)
