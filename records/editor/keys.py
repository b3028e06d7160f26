"""The editor's commands and their keys. The page, its buttons and its help sheet come from here."""

from typing import Any, NamedTuple

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

_KEY_NAMES: dict[str, Any] = {
    "Ctrl": pgettext_lazy("key", "Ctrl"),
    "Shift": pgettext_lazy("key", "Shift"),
    "Enter": pgettext_lazy("key", "Enter"),
    "PageUp": pgettext_lazy("key", "Page Up"),
    "PageDown": pgettext_lazy("key", "Page Down"),
    "ArrowDown": "↓",
}


class Command(NamedTuple):
    name: str  # as in static/editor/commands.js
    label: Promise
    chords: tuple[str, ...]

    @property
    def keys(self) -> list[str]:
        """The chords as the reader's keyboard spells them."""
        return ["+".join(str(_KEY_NAMES.get(k, k)) for k in c.split("+")) for c in self.chords]

    @property
    def hint(self) -> str:
        return f"{self.label} ({', '.join(self.keys)})"


# Aleph's keys come first. Desktops take CTRL+F8 and browsers F3 and F7, so each has another.
# Letters are those that lie in the same place on Swiss, French and Italian keyboards.
LISTS = (
    Command("vocabulary", _("Terms for this subfield"), ("Ctrl+F8", "F8")),
    Command("headings", _("Headings, authorities or parent unit"), ("F3", "F2")),
    Command("list", _("Whichever list fits"), ("Alt+ArrowDown",)),
    Command("characters", _("Special characters"), ("Alt+Shift+L",)),
)
FIELDS = (
    Command("addField", _("Add a field"), ("Ctrl+Enter", "Alt+Shift+F")),
    Command("addSubfield", _("Add a subfield"), ("F7", "Alt+Shift+S")),
    Command("repeatField", _("Repeat the field"), ("Alt+Shift+R",)),
    Command("fieldUp", _("Move the field up"), ("Alt+PageUp",)),
    Command("fieldDown", _("Move the field down"), ("Alt+PageDown",)),
    Command("subfieldBack", _("Move the subfield back"), ("Alt+Shift+PageUp",)),
    Command("subfieldOn", _("Move the subfield on"), ("Alt+Shift+PageDown",)),
    Command("removeSubfield", _("Remove the subfield"), ("Alt+Shift+D",)),
    Command("removeField", _("Remove the field"), ("Alt+Shift+K",)),
    Command("putBack", _("Put back what was removed"), ("Alt+Shift+U",)),
)
RECORD = (
    Command("save", _("Save"), ("Ctrl+S",)),
    Command("saveAndNext", _("Save and next"), ("Ctrl+Shift+Enter",)),
    Command("switchView", _("Switch between form and text"), ("Alt+Shift+V",)),
    Command("nextFinding", _("Go to the next finding"), ("Alt+Shift+E",)),
    Command("mends", _("Choose a mend"), ("Alt+Shift+J",)),
    Command("preview", _("Preview the public view"), ("Alt+Shift+O",)),
    Command("help", _("Keys"), ("F1", "Alt+Shift+H")),
)
GROUPS = ((_("Lists"), LISTS), (_("Record"), RECORD), (_("Fields"), FIELDS))
COMMANDS = {command.name: command for _name, group in GROUPS for command in group}


def for_script() -> list[dict[str, Any]]:
    return [
        {
            "name": command.name,
            "label": str(command.label),
            "inMenu": command in FIELDS,
            "keys": [
                {"chord": chord, "label": label}
                for chord, label in zip(command.chords, command.keys, strict=True)
            ],
        }
        for command in COMMANDS.values()
    ]
