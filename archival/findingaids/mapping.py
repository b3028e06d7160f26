"""The terms in which the rule lists for EAD and TEI are written."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from records.format.addresses import web_address
from records.format.description import EDITIONS, Edition, Field
from records.format.facts import ROLE_RELATORS, relators

OLD: tuple[Edition, ...] = ("2012",)
NEW: tuple[Edition, ...] = ("2017",)
NEWER: tuple[Edition, ...] = ("2017", "marc21")

_FAMILY = re.compile(r"(?:^|[(,] ?)(?:Famil(?:ie|le|y)|Famiglia)\b", re.IGNORECASE)
_APPRAISAL = re.compile(r"\b(?:Appraisal|Bewertung|Scarto)\b", re.IGNORECASE)


class Condition(NamedTuple):
    wording: str  # for the mapping tables
    holds: Callable[[Field], bool]


def _is_family(field: Field) -> bool:
    if field.ind1 == "3" and field.tag not in ROLE_RELATORS:
        return True
    return any(_FAMILY.search(text) for text in field.all("ac"))


def in_role(relator: str) -> tuple[Condition, ...]:
    return (Condition(f"role `{relator}`", lambda field: relator in relators(field)),)


FAMILY = (Condition("a family", _is_family),)
CREATOR = in_role("cre")
APPRAISAL = (Condition("$b is appraisal", lambda field: bool(_APPRAISAL.search(field.get("b")))),)
WITHOUT_J = (Condition("there is no $j", lambda field: not field.get("j")),)
LINKED = (Condition("$u is a web address", lambda field: bool(web_address(field.get("u")))),)


def keys_of(source: str) -> list[str]:
    """`500/CA 563` as the definition's keys: `500 CA`, `563`."""
    return [key.replace("/", " ") for key in source.split()]


@dataclass(frozen=True, slots=True)
class Rule:
    """These subfields of these fields become the text of the last element of `path`."""

    source: str
    codes: str
    path: str
    editions: tuple[Edition, ...] = EDITIONS
    ind1: str = ""  # only for these indicators
    ind2: str = ""
    when: tuple[Condition, ...] = ()
    type: str = ""
    role: str = ""
    part: bool = False  # labelled as its subfield is, not as the field
    joint: str = ""  # what it gives to an element that several fields make together

    def fits(self, field: Field) -> bool:
        return (
            (not self.ind1 or field.ind1 in self.ind1)
            and (not self.ind2 or field.ind2 in self.ind2)
            and all(condition.holds(field) for condition in self.when)
        )


def by_key(rules: Iterable[Rule], edition: Edition) -> dict[str, list[Rule]]:
    found: dict[str, list[Rule]] = {}
    for rule in rules:
        if edition in rule.editions:
            for key in keys_of(rule.source):
                found.setdefault(key, []).append(rule)
    return found
