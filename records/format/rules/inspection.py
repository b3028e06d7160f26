"""What a rule is, and how a check is declared and reports."""

from collections.abc import Callable
from typing import NamedTuple

from records.format import facts
from records.format.description import Description, Edition, Field
from records.format.findings import Finding, Severity
from records.format.vocabulary import Term, Vocabularies
from records.format.wording import Message

Editions = tuple[Edition, ...]
HAN: Editions = ("2012", "2017")
ONLY_2012: Editions = ("2012",)
ONLY_2017: Editions = ("2017",)
LATER: Editions = ("2017", "marc21")


class Rule(NamedTuple):
    """`summary` and `template` are message ids. Every template may use `tag` and `code`."""

    name: str
    severity: Severity
    summary: str
    template: str
    # Editions for which we have no document that makes this a MUST, so that it only warns.
    lenient_in: Editions = ()


class Inspection:
    """One record under validation, with the facts that many checks ask for."""

    __slots__ = ("description", "findings", "fmt", "kind", "level", "vocabularies")

    def __init__(self, description: Description, vocabularies: Vocabularies) -> None:
        self.description = description
        self.vocabularies = vocabularies
        self.findings: list[Finding] = []
        self.fmt = description.control("FMT")
        self.kind = description.control("LDR")[6:7]
        self.level = facts.level(description)

    def term(self, vocabulary: str, text: str) -> Term | None:
        terms = self.vocabularies.get(vocabulary)
        return terms.find(text) if terms else None

    def fault(
        self, rule: Rule, position: int, code: str = "", at: int | None = None, **values: object
    ) -> None:
        """Report a field, or its subfield at `at` (by default the first with this code)."""
        field = self.description.fields[position]
        if at is None and code:
            at = next((i for i, (own, _) in enumerate(field.subfields) if own == code), None)
        self._report(rule, field.tag, code, position, at, values)

    def missing(self, rule: Rule, tag: str, code: str = "", **values: object) -> None:
        self._report(rule, tag, code, None, None, values)

    def _report(
        self,
        rule: Rule,
        tag: str,
        code: str,
        position: int | None,
        at: int | None,
        values: dict[str, object],
    ) -> None:
        severity = "warning" if self.description.edition in rule.lenient_in else rule.severity
        message = Message(rule.template, {"tag": tag, "code": code, **values})
        self.findings.append(Finding(rule.name, severity, message, tag, code, position, at))


FieldCheck = Callable[[Inspection, Field, int], None]


class Hook(NamedTuple):
    """A check of the fields with this tag and, where `codes` are given, one of those subfields."""

    tag: str
    indicators: str
    codes: str
    editions: Editions
    check: FieldCheck


class RuleSet:
    """The rules on one subject, and the checks that apply them."""

    def __init__(self, subject: str) -> None:
        self.subject = subject
        self.rules: list[Rule] = []
        self.hooks: list[Hook] = []

    def error(self, name: str, summary: str, template: str, lenient_in: Editions = ()) -> Rule:
        self.rules.append(Rule(name, "error", summary, template, lenient_in))
        return self.rules[-1]

    def warning(self, name: str, summary: str, template: str) -> Rule:
        self.rules.append(Rule(name, "warning", summary, template))
        return self.rules[-1]

    def on(self, *places: str, editions: Editions = HAN) -> Callable[[FieldCheck], FieldCheck]:
        """Run a check on places written as `245`, `500 CA`, `355 5` or `506$cd`."""

        def register(check: FieldCheck) -> FieldCheck:
            for place in places:
                key, _, codes = place.partition("$")
                self.hooks.append(Hook(key[:3], key[4:].replace("_", " "), codes, editions, check))
            return check

        return register


def shown(codes: str) -> str:
    """Indicators or positions as the format prints them, with `_` for a blank."""
    return codes.replace(" ", "_")
