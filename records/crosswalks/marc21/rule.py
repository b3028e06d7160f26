"""The classes in which the rule list in `table` is written, and the code that applies a rule."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from records.crosswalks.marc21.context import MarcDraft, name_of
from records.crosswalks.marc21.punctuation import joined
from records.format.description import Field, Subfield
from records.format.wording import gettext_noop

# A rule's last step. It takes the field as `keep` and `move` have mapped it, the HAN field as it
# was entered, and the draft, and returns the MARC fields to add.
Finish = Callable[[Field, Field, MarcDraft], Iterable[Field]]

FIELD_LEFT_OUT = gettext_noop("%(field)s has no place in MARC 21 and was left out.")
SUBFIELD_LEFT_OUT = gettext_noop(
    "%(field)s $%(code)s has no place in MARC 21 and was left out: %(text)s"
)
_INDICATOR = re.compile(r"\[(\w+)\]|(\w)")


class MoveTo(NamedTuple):
    """Where a rule moves a subfield: to `code`, after `label` and a colon if there is a label.

    If that subfield cannot repeat and has text already, `mark` joins the two.
    """

    code: str
    label: str = ""
    mark: str = " ; "


class MarcRule:
    """The mapping of one HAN field to MARC 21.

        MarcRule("090", "024 8_", "a", {"b": MoveTo("q")})

    turns `090 __ $a 12 $b alt` into `024 8_ $a 12 $q alt`.

    `source` is a tag, with indicators where they choose the rule. `target` is a tag with both
    indicators, and `_` for a blank. An indicator such as `[_01]` is carried over if it is one of
    these, and is otherwise the first of them.

    `keep` lists the subfields that keep their code, with `+` where MARC lets them repeat. `move`
    has those that get another code or a label. With `apart`, each moved subfield gets a field of
    its own.

    `finish` is a function for whatever a table cannot say, and `reads` lists the subfields that it
    handles itself. Any other subfield is left out and reported. `remark` goes into docs/marc21.md.
    """

    def __init__(
        self,
        source: str,
        target: str,
        keep: str = "",
        move: Mapping[str, MoveTo] | None = None,
        *,
        apart: bool = False,
        reads: str = "",
        finish: Finish | None = None,
        remark: str = "",
    ) -> None:
        self.source = source
        self.target = target
        self.tag = target[:3]
        self.kept = [word[0] for word in keep.split()]
        self.move = move or {}
        self.apart = apart
        self.reads = frozenset(reads)
        self.finish = finish
        self.remark = remark
        self._repeatable = {word[0] for word in keep.split() if word[1:]}
        self._unmoved = frozenset([*self.kept, "6"]).difference(self.move)
        # The subfields that need no more than a new code, as long as none of them repeats.
        new_codes = {code: code for code in self._unmoved}
        for code, moved in self.move.items():
            if not moved.label and (
                moved.code in self._repeatable or moved.code not in new_codes.values()
            ):
                new_codes[code] = moved.code
        self._new_codes = new_codes
        self._plain = self.reads.union(new_codes)

    def indicators(self, entered: str) -> str:
        """Return the indicators of the MARC field for those of the HAN field."""
        choices = [(a or b).replace("_", " ") for a, b in _INDICATOR.findall(self.target[4:])]
        return "".join(
            own if own in allowed else allowed[0]
            for own, allowed in zip(entered.ljust(2), choices, strict=False)
        )

    def apply(self, field: Field, indicators: str, draft: MarcDraft) -> Iterable[Field]:
        """Return the MARC fields for a HAN field. `indicators` are those of the MARC field."""
        subfields = field.subfields
        if self.apart:
            return self._apart(field, indicators, draft)
        if len(subfields) > 1 or subfields[0][0] not in self._unmoved:
            codes, new_codes = dict(subfields), self._new_codes
            if len(codes) < len(subfields) or not self._plain.issuperset(codes):
                subfields = self._moved_subfields(field, draft)
            elif not self._unmoved.issuperset(codes):
                subfields = tuple([(new_codes[c], text) for c, text in subfields if c in new_codes])
        mapped = Field(self.tag, indicators, subfields)
        return self.finish(mapped, field, draft) if self.finish else (mapped,)

    def _apart(self, field: Field, indicators: str, draft: MarcDraft) -> list[Field]:
        shared = tuple(each for each in field.subfields if each[0] not in self.move)
        parts = [(*shared, each) for each in field.subfields if each[0] in self.move] or [shared]
        return [
            Field(self.tag, indicators, self._moved_subfields(field.with_subfields(part), draft))
            for part in parts
        ]

    def _moved_subfields(self, field: Field, draft: MarcDraft) -> tuple[Subfield, ...]:
        mapped: list[Subfield] = []
        taken: dict[str, int] = {}
        for code, text in field.subfields:
            if code in self._unmoved:
                mark = " ; "
            elif code in self.move:
                code, label, mark = self.move[code]
                text = f"{label}: {text}" if label else text
            else:
                if code not in self.reads:
                    draft.report(SUBFIELD_LEFT_OUT, field=name_of(field), code=code, text=text)
                continue
            if code in taken and code not in self._repeatable:
                at = taken[code]
                mapped[at] = code, joined(mapped[at][1], mark, text)
            else:
                taken[code] = len(mapped)
                mapped.append((code, text))
        return tuple(mapped)
