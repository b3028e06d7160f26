"""The correction that a batch applies to each of its records."""

from collections.abc import Callable

import msgspec

from records.cataloguing.corrections.conditions import CorrectionCondition
from records.cataloguing.corrections.conversions import CONVERSIONS, Corrected
from records.cataloguing.corrections.field_specs import CorrectionError
from records.cataloguing.corrections.steps import CorrectionStep
from records.format.conventions import conventions
from records.format.description import Description
from records.format.vocabulary import Vocabularies

Corrector = Callable[[Description], Corrected]


class Correction(msgspec.Struct, frozen=True):
    """A change to make to many records: steps, or a ready-made conversion, under conditions.

    The attribute names here, in the steps and in the conditions are the JSON keys in `Batch.plan`,
    so stored batches depend on them.

        step = CorrectionStep("replace", "245 $a", find="Basle", text="Basel")
        Correction((step,)).corrector(vocabularies)(description).description
    """

    steps: tuple[CorrectionStep, ...] = ()
    conditions: tuple[CorrectionCondition, ...] = ()  # all must hold
    conversion: str = ""  # a key of CONVERSIONS

    def corrector(self, vocabularies: Vocabularies) -> Corrector:
        """Return the function that corrects one record.

        If a step fails on a record, the record stays unchanged and the fault becomes a question.
        """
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
            except CorrectionError as fault:
                return Corrected(description, (fault.message,))
            return Corrected(corrected)

        return correct
