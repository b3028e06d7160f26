"""One line of the mapping: a HAN field, the MARC field it becomes, and where its subfields go."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from records.crosswalks.marc21.context import Draft, name_of
from records.crosswalks.marc21.punctuation import joined
from records.format.description import Field, Subfield
from records.format.wording import gettext_noop

# Takes the field as the rule's subfields make it, and the HAN field it was made from.
Finish = Callable[[Field, Field, Draft], Iterable[Field]]

FIELD_LEFT_OUT = gettext_noop("%(field)s has no place in MARC 21 and was left out.")
SUBFIELD_LEFT_OUT = gettext_noop(
    "%(field)s $%(code)s has no place in MARC 21 and was left out: %(text)s"
)
_INDICATOR = re.compile(r"\[(\w+)\]|(\w)")


class Into(NamedTuple):
    """The text goes to `code`, after `label`. `mark` joins it to text that is there already."""

    code: str
    label: str = ""
    mark: str = " ; "


class Rule:
    """`source` is a tag, with indicators where they choose the rule; `target` has both.

    A target indicator such as `[_01]` is carried over if it is one of these, else it is the
    first. `keep` names the subfields that keep their code, with `+` where MARC lets them repeat;
    `fold` those that move. With `apart`, each folded subfield gets a field of its own.
    `finish` has the last word, and deals with the subfields in `reads` by itself.
    """

    def __init__(
        self,
        source: str,
        target: str,
        keep: str = "",
        fold: Mapping[str, Into] | None = None,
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
        self.fold = fold or {}
        self.apart = apart
        self.reads = frozenset(reads)
        self.finish = finish
        self.remark = remark
        self._repeatable = {word[0] for word in keep.split() if word[1:]}
        self._unmoved = frozenset([*self.kept, "6"]).difference(self.fold)
        # The subfields that need no more than a new code, as long as none of them repeats.
        moves = {code: code for code in self._unmoved}
        for code, into in self.fold.items():
            if not into.label and (
                into.code in self._repeatable or into.code not in moves.values()
            ):
                moves[code] = into.code
        self._moves = moves
        self._plain = self.reads.union(moves)

    def indicators(self, entered: str) -> str:
        choices = [(a or b).replace("_", " ") for a, b in _INDICATOR.findall(self.target[4:])]
        return "".join(
            own if own in allowed else allowed[0]
            for own, allowed in zip(entered.ljust(2), choices, strict=False)
        )

    def apply(self, field: Field, indicators: str, draft: Draft) -> Iterable[Field]:
        subfields = field.subfields
        if self.apart:
            return self._apart(field, indicators, draft)
        if len(subfields) > 1 or subfields[0][0] not in self._unmoved:
            codes, moves = dict(subfields), self._moves
            if len(codes) < len(subfields) or not self._plain.issuperset(codes):
                subfields = self._folded(field, draft)
            elif not self._unmoved.issuperset(codes):
                subfields = tuple([(moves[c], text) for c, text in subfields if c in moves])
        made = Field(self.tag, indicators, subfields)
        return self.finish(made, field, draft) if self.finish else (made,)

    def _apart(self, field: Field, indicators: str, draft: Draft) -> list[Field]:
        shared = tuple(each for each in field.subfields if each[0] not in self.fold)
        parts = [(*shared, each) for each in field.subfields if each[0] in self.fold] or [shared]
        return [
            Field(self.tag, indicators, self._folded(field.with_subfields(part), draft))
            for part in parts
        ]

    def _folded(self, field: Field, draft: Draft) -> tuple[Subfield, ...]:
        made: list[Subfield] = []
        taken: dict[str, int] = {}
        for code, text in field.subfields:
            if code in self._unmoved:
                mark = " ; "
            elif code in self.fold:
                code, label, mark = self.fold[code]
                text = f"{label}: {text}" if label else text
            else:
                if code not in self.reads:
                    draft.tell(SUBFIELD_LEFT_OUT, field=name_of(field), code=code, text=text)
                continue
            if code in taken and code not in self._repeatable:
                at = taken[code]
                made[at] = code, joined(made[at][1], mark, text)
            else:
                taken[code] = len(made)
                made.append((code, text))
        return tuple(made)
