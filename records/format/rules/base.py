"""The classes with which validation rules are declared, and through which checks report."""

from collections.abc import Callable
from typing import NamedTuple

from records.format import facts
from records.format.description import Description, Edition, Field
from records.format.findings import Finding, Severity
from records.format.vocabulary import Vocabularies, VocabularyTerm
from records.format.wording import Message

Editions = tuple[Edition, ...]
HAN: Editions = ("2012", "2017")
ONLY_2012: Editions = ("2012",)
ONLY_2017: Editions = ("2017",)
LATER: Editions = ("2017", "marc21")


class ValidationRule(NamedTuple):
    """One thing that a record can get wrong. Declare it with `RuleSet.error` or `.warning`.

    `name` is stable, since reports and scripts refer to it. `summary` describes the fault in
    general, and `template` is the message for one finding. Both are translated when shown. Every
    template may use `%(tag)s` and `%(code)s`.
    """

    name: str
    severity: Severity
    summary: str
    template: str
    # The editions in which an error only warns, since no document of theirs demands the rule.
    lenient_in: Editions = ()


class ValidationContext:
    """What a check is given: the record under validation, and the list of its findings.

    It also holds what many checks ask for: `fmt` (FMT), `kind` (LDR/06) and `level` (351 $c).
    """

    __slots__ = ("description", "findings", "fmt", "kind", "level", "vocabularies")

    def __init__(self, description: Description, vocabularies: Vocabularies) -> None:
        self.description = description
        self.vocabularies = vocabularies
        self.findings: list[Finding] = []
        self.fmt = description.control("FMT")
        self.kind = description.control("LDR")[6:7]
        self.level = facts.level(description)

    def term(self, vocabulary: str, text: str) -> VocabularyTerm | None:
        """Return the term of that vocabulary which matches the text, or None."""
        terms = self.vocabularies.get(vocabulary)
        return terms.find(text) if terms else None

    def report(
        self,
        rule: ValidationRule,
        position: int,
        code: str = "",
        at: int | None = None,
        **values: object,
    ) -> None:
        """Add a finding on the field at `position`, or on its subfield `code`.

        `at` is the index of that subfield, by default of the first with the code. `values` fill the
        rule's template.
        """
        field = self.description.fields[position]
        if at is None and code:
            at = next((i for i, (own, _) in enumerate(field.subfields) if own == code), None)
        self._add_finding(rule, field.tag, code, position, at, values)

    def report_missing(
        self, rule: ValidationRule, tag: str, code: str = "", **values: object
    ) -> None:
        """Add a finding on a field that the record lacks."""
        self._add_finding(rule, tag, code, None, None, values)

    def _add_finding(
        self,
        rule: ValidationRule,
        tag: str,
        code: str,
        position: int | None,
        at: int | None,
        values: dict[str, object],
    ) -> None:
        severity = "warning" if self.description.edition in rule.lenient_in else rule.severity
        message = Message(rule.template, {"tag": tag, "code": code, **values})
        self.findings.append(Finding(rule.name, severity, message, tag, code, position, at))


FieldCheck = Callable[[ValidationContext, Field, int], None]


class RegisteredCheck(NamedTuple):
    """A check function, and the fields that `RuleSet.on` registered it for.

    A field must have the tag, indicators that start with `indicators`, and one of `codes` if any
    are given.
    """

    tag: str
    indicators: str
    codes: str
    editions: Editions
    check: FieldCheck


class RuleSet:
    """The validation rules on one subject, and the functions that check them.

    Each module of this package has one, which `validation.RULE_SETS` lists:

        rules = RuleSet("Titles")
        NEEDS_AUTHOR = rules.error(
            "240-needs-100", _("A uniform title has no author."), _("Add a 100.")
        )

        @rules.on("240")
        def _uniform_title(context: ValidationContext, field: Field, position: int) -> None:
            if context.description.first("100") is None:
                context.report(NEEDS_AUTHOR, position)
    """

    def __init__(self, subject: str) -> None:
        self.subject = subject
        self.rules: list[ValidationRule] = []
        self.checks: list[RegisteredCheck] = []

    def error(
        self, name: str, summary: str, template: str, lenient_in: Editions = ()
    ) -> ValidationRule:
        """Declare a rule that the format demands. In the editions `lenient_in` it only warns."""
        self.rules.append(ValidationRule(name, "error", summary, template, lenient_in))
        return self.rules[-1]

    def warning(self, name: str, summary: str, template: str) -> ValidationRule:
        """Declare a rule that the format recommends, or that a program can only guess at."""
        self.rules.append(ValidationRule(name, "warning", summary, template))
        return self.rules[-1]

    def on(self, *places: str, editions: Editions = HAN) -> Callable[[FieldCheck], FieldCheck]:
        """Decorate a check, so that it runs on each field that matches one of the places.

        A place is a tag (`245`), with one or both indicators (`355 5`, `500 CA`), or with subfields
        of which the field must have one (`506$cd`).
        """

        def register(check: FieldCheck) -> FieldCheck:
            for place in places:
                key, _, codes = place.partition("$")
                self.checks.append(
                    RegisteredCheck(key[:3], key[4:].replace("_", " "), codes, editions, check)
                )
            return check

        return register


def show_blanks(codes: str) -> str:
    """Return indicators or positions as the format prints them, with `_` for a blank."""
    return codes.replace(" ", "_")
