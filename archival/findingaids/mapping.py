"""The building blocks of the rule lists that map fields to EAD and TEI."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from records.format.addresses import web_address
from records.format.description import EDITIONS, Edition, Field
from records.format.facts import ROLE_RELATORS, is_appraisal, relators

ONLY_2012: tuple[Edition, ...] = ("2012",)
ONLY_2017: tuple[Edition, ...] = ("2017",)
SINCE_2017: tuple[Edition, ...] = ("2017", "marc21")

_FAMILY = re.compile(r"(?:^|[(,] ?)(?:Famil(?:ie|le|y)|Famiglia)\b", re.IGNORECASE)


class XmlRuleCondition(NamedTuple):
    """A test that a field must pass for a rule to apply to it."""

    wording: str  # for the mapping tables
    holds: Callable[[Field], bool]


def _is_family(field: Field) -> bool:
    if field.ind1 == "3" and field.tag not in ROLE_RELATORS:
        return True
    return any(_FAMILY.search(text) for text in field.all("ac"))


def in_role(relator: str) -> tuple[XmlRuleCondition, ...]:
    return (XmlRuleCondition(f"role `{relator}`", lambda field: relator in relators(field)),)


FAMILY = (XmlRuleCondition("a family", _is_family),)
CREATOR = in_role("cre")
APPRAISAL = (XmlRuleCondition("$b is appraisal", is_appraisal),)
WITHOUT_J = (XmlRuleCondition("there is no $j", lambda field: not field.get("j")),)
LINKED = (XmlRuleCondition("$u is a web address", lambda field: bool(web_address(field.get("u")))),)


def keys_of(source: str) -> list[str]:
    """Return a rule's source, `500/CA 563`, as the definition's keys: `500 CA` and `563`."""
    return [key.replace("/", " ") for key in source.split()]


@dataclass(frozen=True, slots=True)
class XmlRule:
    """One mapping from fields to XML: their subfields become the text of an element.

    `source` lists the fields, `codes` the subfields, and `path` leads to the element. `type` and
    `role` become its attributes.

        XmlRule("500/CA", "3a", "did/physdesc/physfacet", type="support")
    """

    source: str
    codes: str
    path: str
    editions: tuple[Edition, ...] = EDITIONS
    ind1: str = ""  # only for these indicators
    ind2: str = ""
    when: tuple[XmlRuleCondition, ...] = ()
    type: str = ""
    role: str = ""
    part: bool = False  # labelled as its subfield is, not as the field
    joint: str = ""  # what it adds to an element that code builds from several fields

    def fits(self, field: Field) -> bool:
        return (
            (not self.ind1 or field.ind1 in self.ind1)
            and (not self.ind2 or field.ind2 in self.ind2)
            and all(condition.holds(field) for condition in self.when)
        )


def by_key(rules: Iterable[XmlRule], edition: Edition) -> dict[str, list[XmlRule]]:
    """Return the rules of one edition, in their order, by the key of each field that they name."""
    found: dict[str, list[XmlRule]] = {}
    for rule in rules:
        if edition in rule.editions:
            for key in keys_of(rule.source):
                found.setdefault(key, []).append(rule)
    return found
