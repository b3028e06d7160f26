"""The editor's commands and their keyboard shortcuts.

The script's key bindings, the buttons and the help dialog are all built from these lists.
"""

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


class EditorCommand(NamedTuple):
    """One command of the editor, with the key combinations (`chords`) that run it."""

    name: str  # as in static/editor/commands.js
    label: Promise
    chords: tuple[str, ...]

    @property
    def keys(self) -> list[str]:
        """Return the chords with the key names of the user's language."""
        return ["+".join(str(_KEY_NAMES.get(k, k)) for k in c.split("+")) for c in self.chords]

    @property
    def hint(self) -> str:
        return f"{self.label} ({', '.join(self.keys)})"


# Aleph's keys come first. Desktops take CTRL+F8 and browsers F3 and F7, so each has another.
# Letters are those that lie in the same place on Swiss, French and Italian keyboards.
LISTS = (
    EditorCommand("vocabulary", _("Terms for this subfield"), ("Ctrl+F8", "F8")),
    EditorCommand("headings", _("Headings, authorities or parent unit"), ("F3", "F2")),
    EditorCommand("list", _("Whichever list fits"), ("Alt+ArrowDown",)),
    EditorCommand("characters", _("Special characters"), ("Alt+Shift+L",)),
)
FIELDS = (
    EditorCommand("addField", _("Add a field"), ("Ctrl+Enter", "Alt+Shift+F")),
    EditorCommand("addSubfield", _("Add a subfield"), ("F7", "Alt+Shift+S")),
    EditorCommand("repeatField", _("Repeat the field"), ("Alt+Shift+R",)),
    EditorCommand("pin", _("Pin the field for the next record, or unpin it"), ("Alt+Shift+P",)),
    EditorCommand("fieldUp", _("Move the field up"), ("Alt+PageUp",)),
    EditorCommand("fieldDown", _("Move the field down"), ("Alt+PageDown",)),
    EditorCommand("subfieldBack", _("Move the subfield back"), ("Alt+Shift+PageUp",)),
    EditorCommand("subfieldOn", _("Move the subfield on"), ("Alt+Shift+PageDown",)),
    EditorCommand("removeSubfield", _("Remove the subfield"), ("Alt+Shift+D",)),
    EditorCommand("removeField", _("Remove the field"), ("Alt+Shift+K",)),
    EditorCommand("putBack", _("Put back what was removed"), ("Alt+Shift+U",)),
)
RECORD = (
    EditorCommand("save", _("Save"), ("Ctrl+S",)),
    EditorCommand("saveAndNext", _("Save and next"), ("Ctrl+Shift+Enter",)),
    EditorCommand("switchView", _("Switch between form and text"), ("Alt+Shift+V",)),
    EditorCommand("nextFinding", _("Go to the next finding"), ("Alt+Shift+E",)),
    EditorCommand("mends", _("Choose a mend"), ("Alt+Shift+J",)),
    EditorCommand("preview", _("Preview the public view"), ("Alt+Shift+O",)),
    EditorCommand("help", _("Keys"), ("F1", "Alt+Shift+H")),
)
GROUPS = ((_("Lists"), LISTS), (_("Record"), RECORD), (_("Fields"), FIELDS))
COMMANDS = {command.name: command for _name, group in GROUPS for command in group}


def for_script() -> list[dict[str, Any]]:
    """Return the commands as the JSON data from which the script binds its keys."""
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
