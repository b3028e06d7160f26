"""The forms of the import pages: the files, the choices about them, and a table's columns."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from records.access import Viewer
from records.editor.unit_picker import UnitInput, typed_unit
from records.files.formats import FORMATS
from records.files.reading import MEGABYTE, Column, UnmappedTable
from records.files.sheets.headings import SKIP
from records.format.conventions import CONVENTIONS
from records.format.description import format_number, parse_number
from records.imports.models import Upload
from records.models import Institution

UPLOAD_LIMIT = 1000 * MEGABYTE
MOST_FILES = 100

_BY_CONTENT = ("", _("Recognise by content"))
_ENCODINGS = [
    ("utf-8", "UTF-8"),
    ("windows-1252", "Windows-1252"),
    ("windows-1250", "Windows-1250"),
    ("windows-1251", "Windows-1251"),
    ("mac-roman", "Mac Roman"),
    ("cp437", "DOS 437"),
    ("cp850", "DOS 850"),
    ("cp866", "DOS 866"),
    ("marc-8", "MARC-8"),
    ("iso5426", "ISO 5426"),
]
_TABLE_OPTIONS = ("sheet", "header", "delimiter")  # they decide what the columns are
_READER_OPTIONS = ("parent", "dates", *_TABLE_OPTIONS)
_COLUMN = "column:"


def upload_limit_message() -> str:
    return gettext(
        "One upload takes up to %(files)s files and %(size)s MB. Pack the files with gzip, or ask"
        " an administrator to import them with “han import”."
    ) % {"files": MOST_FILES, "size": UPLOAD_LIMIT // MEGABYTE}


class MultipleFileInput(forms.FileInput):
    """A file input in which several files can be chosen."""

    allow_multiple_selected = True


class MultipleFileField(forms.FileField):
    """A field for several files, held to the limits of one upload."""

    widget = MultipleFileInput

    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        clean_one = super().clean
        files = [clean_one(each, initial) for each in data or [None]]
        if len(files) > MOST_FILES or sum(file.size for file in files) > UPLOAD_LIMIT:
            raise forms.ValidationError(upload_limit_message())
        return files


class ChoicesForm(forms.Form):
    """The choices of how an upload is read and imported, like the flags of `han import`."""

    holder = forms.ModelChoiceField(
        Institution.objects.none(),
        label=_("Archive"),
        required=False,
        empty_label=_("Only as the file says"),
        help_text=_("Entered in 852 of a finding aid, and where other records name no archive."),
    )
    replace = forms.BooleanField(
        label=_("Replace records that are in the catalogue already"),
        required=False,
        help_text=_("The history keeps their present version."),
    )
    parent = forms.CharField(
        label=_("Below the record"),
        required=False,
        widget=UnitInput(own=True),
        help_text=_("For a table or a finding aid."),
    )
    format = forms.ChoiceField(label=_("Format"), required=False)
    encoding = forms.ChoiceField(
        label=_("Encoding"), required=False, choices=[_BY_CONTENT, *_ENCODINGS]
    )
    edition = forms.ChoiceField(
        label=_("Edition"),
        required=False,
        choices=[_BY_CONTENT, *((key, each.name) for key, each in CONVENTIONS.items())],
    )
    sheet = forms.CharField(label=_("Worksheet"), required=False, max_length=100)
    header = forms.RegexField(
        r"^[0-9]{1,4}$",
        label=_("Row of the headings"),
        required=False,
        strip=True,
        help_text=_("0 if there is none."),
    )
    delimiter = forms.ChoiceField(
        label=_("Delimiter"),
        required=False,
        choices=[
            _BY_CONTENT,
            (";", _("Semicolon")),
            (",", _("Comma")),
            ("tab", _("Tab")),
            (":", _("Colon")),
        ],
    )
    dates = forms.ChoiceField(
        label=_("A date such as 01/02/1950"),
        required=False,
        choices=[_BY_CONTENT, ("dmy", _("Day first")), ("mdy", _("Month first"))],
    )

    def __init__(self, viewer: Viewer, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._viewer = viewer
        institutions = Institution.objects.order_by("name")
        holder: Any = self.fields["holder"]
        own = institutions.filter(pk__in=viewer.institutions)
        holder.queryset = institutions if viewer.is_admin else own
        if not viewer.is_admin:
            holder.initial = own.first()
        formats: Any = self.fields["format"]
        labels = {each.name: each.label.text(get_language()) for each in FORMATS}
        formats.choices = [_BY_CONTENT, *labels.items()]

    @classmethod
    def of(cls, viewer: Viewer, upload: Upload) -> "ChoicesForm":
        """Return the form with the upload's present choices."""
        names = "holder", "replace", "format", "encoding", "edition"
        return cls(viewer, initial={name: getattr(upload, name) for name in names} | upload.options)

    @property
    def rare(self) -> list[forms.BoundField]:
        """The fields that are folded away, as they are needed only if a file is misread."""
        names = "format", "encoding", "edition", "sheet", "header", "delimiter", "dates"
        return [self[name] for name in names]

    @property
    def uses_rare(self) -> bool:
        return any(field.value() or field.errors for field in self.rare)

    def clean_parent(self) -> str:
        text = typed_unit(self._viewer, self.cleaned_data["parent"], own=True)
        if not text:
            return ""
        number = parse_number(text)
        if number is None or not self._viewer.own_records().filter(number=number).exists():
            raise forms.ValidationError(gettext("Your institution has no record with this number."))
        return format_number(number)

    def fill(self, upload: Upload) -> None:
        """Copy the choices to the upload. Its column mapping stays if the table is the same."""
        data = self.cleaned_data
        upload.holder, upload.replace = data["holder"], data["replace"]
        upload.format, upload.encoding = data["format"], data["encoding"]
        upload.edition = data["edition"]
        same_table = all(upload.options.get(name, "") == data[name] for name in _TABLE_OPTIONS)
        columns = mapped_columns(upload) if same_table else {}
        upload.options = columns | {name: data[name] for name in _READER_OPTIONS if data[name]}


class ImportUploadForm(ChoicesForm):
    """The choices together with the files, for a new upload."""

    uploaded = MultipleFileField(allow_empty_file=True)


class ColumnsForm(forms.Form):
    """A choice of target for each column of a table whose headings were not all known."""

    def __init__(self, table: UnmappedTable, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._columns = table.columns
        targets = [(key, label.text(get_language())) for key, label in table.targets]
        choices = {SKIP: gettext("Leave out"), **dict(targets)}
        for column in table.columns:
            # Without a suggestion, the browser does not send the form before the user has chosen.
            question = [] if column.target else [("", gettext("Please choose…"))]
            self.fields[column.option] = forms.ChoiceField(
                choices=[*question, *choices.items()],
                initial=column.target,
                widget=forms.Select({"class": "form-select form-select-sm"}),
            )

    def rows(self) -> Iterator[tuple[Column, forms.BoundField]]:
        return ((column, self[column.option]) for column in self._columns)


def mapped_columns(upload: Upload) -> dict[str, str]:
    """Return those of the upload's options that say where a column goes."""
    return {key: value for key, value in upload.options.items() if key.startswith(_COLUMN)}
