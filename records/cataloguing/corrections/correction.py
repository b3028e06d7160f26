"""A correction: steps or one of the format's conversions, under conditions."""

from collections.abc import Callable

import msgspec

from records.cataloguing.corrections.conditions import Condition
from records.cataloguing.corrections.conversions import CONVERSIONS, Corrected
from records.cataloguing.corrections.field_specs import Unusable
from records.cataloguing.corrections.steps import Step
from records.format.conventions import conventions
from records.format.description import Description
from records.format.vocabulary import Vocabularies

Corrector = Callable[[Description], Corrected]


class Correction(msgspec.Struct, frozen=True):
    steps: tuple[Step, ...] = ()
    conditions: tuple[Condition, ...] = ()  # all must hold
    conversion: str = ""

    def corrector(self, vocabularies: Vocabularies) -> Corrector:
        conditions = [condition.compiled() for condition in self.conditions]
        operations = [step.compiled() for step in self.steps]

        def correct(description: Description) -> Corrected:
            if not all(holds(description) for holds in conditions):
                return Corrected(description)
            # In MARC 21 these local tags mean whatever their library meant by them.
            if self.conversion and conventions(description.edition).is_han:
                return CONVERSIONS[self.conversion].convert(description, vocabularies)
            corrected = description
            try:
                for operation in operations:
                    corrected = operation(corrected)
            except Unusable as fault:
                return Corrected(description, (fault.message,))
            return Corrected(corrected)

        return correct
