"""Compares two versions of a record, by aligning fields first, then subfields, then words."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Literal, NamedTuple

from records.format.description import POSITIONAL_TAGS, Description, Edition, Field, Subfield
from records.format.editions import definition
from records.format.labels import RoleNames, role_names
from records.format.public import hidden_codes, is_hidden

State = Literal["same", "added", "removed", "changed", "moved"]

_WORDS = re.compile(r"\w+|\s+|.", re.S)
# Beyond this many pairs, finding the best match would take longer than it is worth.
_MOST_PAIRS = 250_000


class DiffSegment(NamedTuple):
    """A run of text in a subfield, and whether it differs from the other version."""

    text: str
    differs: bool


class SubfieldDifference(NamedTuple):
    """A subfield, or the value of a control field, in both versions.

    `before` or `after` is None in the version that lacks it.
    """

    code: str
    label: str
    before: tuple[DiffSegment, ...] | None
    after: tuple[DiffSegment, ...] | None
    state: State
    hidden: bool


class FieldDifference(NamedTuple):
    """A field in both versions, with its label and the comparison of its subfields.

    `old_label` is set where a change of indicators gave the field another name, as with the role in
    901.
    """

    before: Field | None
    after: Field | None
    state: State
    label: str
    old_label: str
    hidden: bool
    subfields: tuple[SubfieldDifference, ...]

    @property
    def heading(self) -> str:
        """The tag and indicators as tagged text has them, such as `500 CA`."""
        return _heading(self.after or self.before)

    @property
    def old_heading(self) -> str:
        """The former tag and indicators if they changed, else an empty string."""
        old = _heading(self.before)
        return old if old != self.heading else ""


def differences(
    before: Description | None,
    after: Description | None,
    language: str | None = None,
    *,
    unchanged: bool = False,
    roles: RoleNames | None = None,
) -> list[FieldDifference]:
    """Return the fields that differ, in order, or all fields if `unchanged`. CAT is left out."""
    old, new = ([f for f in side or () if f.tag != "CAT"] for side in (before, after))
    edition = (after or before or Description(())).edition
    roles = roles or role_names({})
    return [
        _described(one, other, state, edition, language, roles)
        for one, other, state in aligned(old, new)
        if unchanged or state != "same"
    ]


def aligned(
    old: Sequence[Field], new: Sequence[Field]
) -> Iterator[tuple[Field | None, Field | None, State]]:
    """Yield `(old field, new field, state)` in the new order, removed fields where they stood."""
    blocks = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
    kept = {j + step: i + step for i, j, size in blocks for step in range(size)}
    left: dict[str, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for i in sorted(set(range(len(old))) - set(kept.values())):
        left[old[i].tag][0].append(i)
    for j in sorted(set(range(len(new))) - set(kept)):
        left[new[j].tag][1].append(j)
    partners = dict(kept)
    for olds, news in left.values():
        partners.update(_paired(old, new, olds, news))
    removed = sorted(set(range(len(old))) - set(partners.values()), reverse=True)
    for j, field in enumerate(new):
        at = partners.get(j)
        while removed and (
            old[removed[-1]].tag <= field.tag if at is None else j in kept and removed[-1] < at
        ):
            yield old[removed.pop()], None, "removed"
        if at is None:
            yield None, field, "added"
        else:
            yield (
                old[at],
                field,
                "same" if j in kept else "moved" if old[at] == field else "changed",
            )
    for i in reversed(removed):
        yield old[i], None, "removed"


def _paired(
    old: Sequence[Field], new: Sequence[Field], olds: list[int], news: list[int]
) -> dict[int, int]:
    """Pair the fields of one tag that share the most words. Return old indexes by new index."""
    if len(olds) * len(news) > _MOST_PAIRS:
        return dict(zip(news, olds, strict=False))
    old_words, new_words = {i: _words(old[i]) for i in olds}, {j: _words(new[j]) for j in news}
    ranked = sorted(
        (old[i] != new[j], -len(ours & theirs) / (len(ours | theirs) or 1), j, i)
        for i, ours in old_words.items()
        for j, theirs in new_words.items()
        # A note of another kind is another field, unless only its kind was corrected.
        if old[i].indicators == new[j].indicators or ours & theirs
    )
    pairs: dict[int, int] = {}
    taken = set()
    for *_, j, i in ranked:
        if j not in pairs and i not in taken:
            pairs[j] = i
            taken.add(i)
    return pairs


def _words(field: Field) -> set[str]:
    return {word for _, text in _parts(field) for word in text.casefold().split()}


def _parts(field: Field | None) -> list[Subfield]:
    if field is None:
        return []
    return [("", field.value), *field.subfields] if field.value else list(field.subfields)


def _heading(field: Field | None) -> str:
    if field is None:
        return ""
    return f"{field.tag} {field.indicators.replace(' ', '_')}" if field.subfields else field.tag


def _described(
    before: Field | None,
    after: Field | None,
    state: State,
    edition: Edition,
    language: str | None,
    roles: RoleNames,
) -> FieldDifference:
    def name(field: Field | None) -> str:
        own = definition(edition).of(field) if field else None
        return roles.name_of(field, own).text(language) if own and field else ""

    field = after or before or Field("")
    entry = definition(edition).of(field)
    whole = is_hidden(edition, field)
    hidden = hidden_codes(edition, field.with_subfields([*_parts(before), *_parts(after)]))
    subfields = []
    for code, old, new in _aligned_subfields(_parts(before), _parts(after)):
        known = entry.subfields.get(code) if entry else None
        subfields.append(
            SubfieldDifference(
                code,
                known.label.text(language) if known else "",
                *_segments(old, new, field.tag in POSITIONAL_TAGS),
                _state(old, new),
                bool(code) and code in hidden and not whole,
            )
        )
    old_label = name(before) if name(before) != name(field) else ""
    return FieldDifference(before, after, state, name(field), old_label, whole, tuple(subfields))


def _state(old: str | None, new: str | None) -> State:
    if old is None or new is None:
        return "added" if old is None else "removed"
    return "same" if old == new else "changed"


def _aligned_subfields(
    old: list[Subfield], new: list[Subfield]
) -> Iterator[tuple[str, str | None, str | None]]:
    for _, i, i_end, j, j_end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        olds, news = old[i:i_end], new[j:j_end]
        by_code = SequenceMatcher(None, [c for c, _ in olds], [c for c, _ in news], autojunk=False)
        for verdict, a, a_end, b, b_end in by_code.get_opcodes():
            if verdict == "equal":
                for (code, one), (_, other) in zip(olds[a:a_end], news[b:b_end], strict=True):
                    yield code, one, other
            else:
                yield from ((code, text, None) for code, text in olds[a:a_end])
                yield from ((code, None, text) for code, text in news[b:b_end])


def _segments(
    old: str | None, new: str | None, by_position: bool
) -> tuple[tuple[DiffSegment, ...] | None, tuple[DiffSegment, ...] | None]:
    if old is None or new is None or old == new:
        one, other = (
            None if text is None else (DiffSegment(text, old != new),) for text in (old, new)
        )
        return one, other
    if by_position:
        pairs = list(zip_longest(old, new, fillvalue=""))
    else:
        olds, news = _WORDS.findall(old), _WORDS.findall(new)
        matcher = SequenceMatcher(None, olds, news, autojunk=len(olds) * len(news) > _MOST_PAIRS)
        pairs = [
            ("".join(olds[i:i_end]), "".join(news[j:j_end]))
            for _, i, i_end, j, j_end in matcher.get_opcodes()
        ]
    return _joined(pairs, 0), _joined(pairs, 1)


def _joined(pairs: Sequence[tuple[str, str]], side: int) -> tuple[DiffSegment, ...]:
    segments: list[DiffSegment] = []
    for pair in pairs:
        text, differs = pair[side], pair[0] != pair[1]
        if segments and segments[-1].differs == differs:
            text = segments.pop().text + text
        if text:
            segments.append(DiffSegment(text, differs))
    return tuple(segments)
