"""Messages of Django that our catalogues translate otherwise. Listing them keeps them there."""

from django.utils.translation import gettext_noop

# Django writes the Italian months with a capital, which is wrong within a date.
MONTHS = (
    gettext_noop("January"),
    gettext_noop("February"),
    gettext_noop("March"),
    gettext_noop("April"),
    gettext_noop("May"),
    gettext_noop("June"),
    gettext_noop("July"),
    gettext_noop("August"),
    gettext_noop("September"),
    gettext_noop("October"),
    gettext_noop("November"),
    gettext_noop("December"),
)
# Django's German says "Sichern", where all our pages say "Speichern".
ADMIN_BUTTONS = (gettext_noop("Save and add another"), gettext_noop("Save and continue editing"))
