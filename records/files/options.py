"""Options of the readers, as values for messages that advise the user to set one."""

from dataclasses import dataclass


@dataclass(frozen=True)
class OptionHint:
    """An option that a message names, perhaps with the value to choose.

    As text it is what one types on the command line. The upload page shows the label of its own
    control instead; see `records.imports.hints`.
    """

    name: str
    typed: str
    value: str = ""

    def __str__(self) -> str:
        return self.typed


ENCODING_HINT = OptionHint("encoding", "--encoding")
