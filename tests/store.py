"""Putting records into the test database, and reading them back."""

from unittest.mock import patch

from django.core.management import call_command

from records.access import SYSTEM
from records.cataloguing.importing import Import, Sources
from records.cataloguing.writing import Edit, WriteMode, save, writing
from records.hierarchy import hierarchy
from records.models import Record


def store(*descriptions):
    """Store them exactly as they are, as an import does. Returns their numbers."""
    with writing(SYSTEM, "import") as write:
        numbers = write.apply([Edit(each) for each in descriptions], WriteMode.IMPORT)
        write.publish(numbers)
    return numbers


def import_files(*paths):
    return Import(SYSTEM).run(Sources(paths))


def record(number):
    return Record.objects.get(number=number)


def edit(description, viewer=SYSTEM, **options):
    """Save a new version of the record with this description's number."""
    return save(viewer, Edit(description, record(description.number).version), **options)


def children(number):
    return [child.number for child in hierarchy().children(Record.objects.all(), number)]


def public_numbers():
    return sorted(Record.objects.public().values_list("number", flat=True))


def run(*arguments):
    """Run a `han` command in this process, on the test database. Returns its exit status."""
    try:
        # The test database is migrated, and to ask takes longer than most commands.
        with patch("han.database._is_migrated", return_value=True):
            call_command(*map(str, arguments))
    except SystemExit as stop:
        return stop.code
    return 0
