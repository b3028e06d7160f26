"""The reasons why a wording gives no date."""

from records.format.excerpts import excerpt
from records.format.wording import Message
from records.format.wording import gettext_noop as _

NO_YEAR = Message(_("It names no year."))
NO_SUCH_DAY = Message(_("The calendar has no such day."))
BACKWARDS = Message(_("It ends before it begins."))
AMBIGUOUS = Message(_("It can be read in more than one way."))
TOO_LONG = Message(_("It is too long for a date."))


class UnreadableError(ValueError):
    """A wording gives no date. `problem` is a sentence that says why."""

    def __init__(self, problem: Message) -> None:
        super().__init__(problem.template)
        self.problem = problem


def not_understood(word: str) -> UnreadableError:
    template = _("“%(word)s” is not understood as part of a date.")
    return UnreadableError(Message(template, {"word": excerpt(word)}))


def other_calendar(word: str) -> UnreadableError:
    template = _("“%(word)s” belongs to an era or calendar that is not converted.")
    return UnreadableError(Message(template, {"word": excerpt(word)}))
