"""How the page of a user shows the password: as a link to set one, and never as its hash."""

from typing import Any

from django.contrib.auth.forms import (
    AdminPasswordChangeForm,
    ReadOnlyPasswordHashField,
    ReadOnlyPasswordHashWidget,
)
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

# Django 5.2 has no German for these messages of its page for passwords. Ours takes precedence.
UNTRANSLATED_IN_DJANGO = (
    gettext_noop("Conflicting form data submitted. Please try again."),
    gettext_noop("Password-based authentication"),
    gettext_noop("Password-based authentication was disabled."),
    gettext_noop("Enable password-based authentication"),
    gettext_noop("Disable password-based authentication"),
    gettext_noop("Enabled"),
    gettext_noop("Disabled"),
    gettext_noop("Set password"),
    gettext_noop("Set password: %s"),
    gettext_noop(
        "This action will <strong>enable</strong> password-based authentication for this user."
    ),
    gettext_noop("Enable password-based authentication for this user by setting a password."),
)


class SetPasswordForm(AdminPasswordChangeForm):  # type: ignore[type-arg]
    """Django's form, whose own help is joined when it is imported, and so stays English."""

    usable_password_help_text: Any = _("If you disable it, the present password is lost.")


class _PasswordLink(ReadOnlyPasswordHashWidget):
    def render(self, *_arguments: Any, **_options: Any) -> SafeString:
        label = gettext("Set a new password")
        return format_html('<div><a class="button" href="../password/">{}</a></div>', label)


def password_field() -> ReadOnlyPasswordHashField:
    return ReadOnlyPasswordHashField(label=_("Password"), widget=_PasswordLink)
