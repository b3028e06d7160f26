"""Labels and messages for code that does not know the reader's language.

`format`, `files` and `crosswalks` cannot use Django's translation. They return a `Label` or a
`Message`, and the caller turns that into text.
"""

from collections.abc import Callable, Mapping

import msgspec

LANGUAGES = ("de", "fr", "it", "en")

Translate = Callable[[str], str]


def gettext_noop(message: str) -> str:
    """Mark a message for the translation catalogue. It is translated when it is shown."""
    return message


class Label(msgspec.Struct, frozen=True, array_like=True):
    """A name or a line of help in the four languages."""

    de: str
    fr: str
    it: str
    en: str

    def text(self, language: str | None) -> str:
        """Return the text for a language code such as `de-ch`, else the English or German one."""
        code = (language or "en")[:2]
        return (getattr(self, code) if code in LANGUAGES else "") or self.en or self.de


# What follows a label. French keeps a space before it.
COLON = Label(": ", "\u00a0: ", ": ", ": ")


class Message(msgspec.Struct, frozen=True):
    """A message that is translated when it is shown: an English template, and its values.

    The template has `%(name)s` placeholders. A value may be a `Label` or another `Message`.
    """

    template: str
    values: Mapping[str, object] = {}

    def text(self, language: str | None = "en", translate: Translate = str) -> str:
        """Return the filled-in text. `translate` is a gettext function for `language`."""
        values = dict(self.values)
        for name, value in self.values.items():
            if isinstance(value, Label):
                values[name] = value.text(language)
            elif isinstance(value, Message):
                values[name] = value.text(language, translate)
        return translate(self.template) % values

    def __str__(self) -> str:
        return self.text()
