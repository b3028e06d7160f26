"""The errors and warnings that validation returns."""

from typing import Literal

import msgspec

from records.format.wording import Message

Severity = Literal["error", "warning"]


class Finding(msgspec.Struct, frozen=True):
    """An error or warning: one breach of one validation rule in one record.

    `rule` is the rule's stable name, as listed in docs/rules.md. The message says what is wrong and
    how to mend it. `position` indexes the description's fields and `subposition` that field's
    subfields; they are None where the fault is that something is missing.
    """

    rule: str
    severity: Severity
    message: Message
    tag: str = ""
    subfield: str = ""
    position: int | None = None
    subposition: int | None = None

    @property
    def is_error(self) -> bool:
        return self.severity == "error"

    @property
    def place(self) -> str:
        """The tag and any subfield, as in `245 $a`."""
        return f"{self.tag} ${self.subfield}" if self.subfield else self.tag
