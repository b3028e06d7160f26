"""Words an import's messages for the upload page, naming its controls, not command-line options."""

from django.utils.translation import gettext

from records.cataloguing.importing.report import IN_DOUBT
from records.cataloguing.refusals import worded
from records.files.options import OptionHint
from records.format.findings import Finding
from records.format.wording import Message, gettext_noop
from records.imports.forms import ChoicesForm

_TEMPLATES_BY_RULE = {
    "number-exists": gettext_noop(
        "Record %(number)s is in the catalogue already. Import with “replace” to make this its"
        " next version."
    ),
    IN_DOUBT: gettext_noop(
        "“%(name)s” may be record %(number)s (“%(stored)s”), or a new unit. It is left out until"
        " you say which."
    ),
}


def message_for_page(message: Message) -> str:
    """Return the message in the user's language, with “Worksheet” for `--option sheet=NAME`."""
    values = {
        name: _control_label(value) if isinstance(value, OptionHint) else value
        for name, value in message.values.items()
    }
    return worded(Message(message.template, values))


def finding_for_page(finding: Finding) -> str:
    """Return the finding's message, in the page's own wording where its rule has one."""
    template = _TEMPLATES_BY_RULE.get(finding.rule, finding.message.template)
    return message_for_page(Message(template, finding.message.values))


def _control_label(hint: OptionHint) -> str:
    field = ChoicesForm.base_fields[hint.name]
    label = dict(getattr(field, "choices", ()))[hint.value] if hint.value else field.label
    return gettext("“%(name)s”") % {"name": label}
