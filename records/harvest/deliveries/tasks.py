"""The background jobs that write a delivery and its report, and that delete old ones."""

import time
from collections.abc import Iterator
from pathlib import Path

import msgspec
from django.conf import settings

from records.cataloguing.refusals import Refused, worded
from records.exports import Export
from records.exports.marc import MARC_WRITERS, deletion_notices, marc_records
from records.format.description import Description
from records.harvest.deliveries.forms import DeliveryForm
from records.jobs.models import Job
from records.jobs.running import Run
from records.models import Institution, Record
from records.models.bulk import chunks

KIND = "delivery"
DAYS_KEPT = 30


def file_of(job: Job) -> Path:
    """Return the path of a delivery's records, in the data folder."""
    return _folder() / f"{_stem(job)}.records"


def remarks_of(job: Job) -> list[tuple[int | None, str]]:
    """Return what had to be shortened or left out, each with its record's system number."""
    try:
        report = _report_of(job).read_bytes()
    except FileNotFoundError:
        return []
    return msgspec.json.decode(report, type=list[tuple[int | None, str]])


def write_delivery(run: Run) -> None:
    """Write the file and the report of the delivery that the job's parameters order."""
    form = DeliveryForm(run.viewer, run.parameters)
    if not form.is_valid():  # the catalogue may have changed while the job waited
        raise Refused(" ".join(str(text) for texts in form.errors.values() for text in texts))
    export = form.export()
    numbers = list(export.records.filter(export.viewer.sees()).values_list("number", flat=True))
    write = MARC_WRITERS[form.cleaned_data["format"]]
    _folder().mkdir(exist_ok=True)
    with file_of(run.job).open("wb") as file:
        file.writelines(write(_records(run, export, numbers), export.report))
    remarks = [(number, worded(message)) for number, message in export.remarks]
    _report_of(run.job).write_bytes(msgspec.json.encode(remarks))
    run.result.update(deletions=len(export.deletions), remarks=len(remarks))


def delete_old_deliveries(run: Run) -> None:
    """Delete deliveries after `DAYS_KEPT` days, as they may hold records hidden since."""
    for path in _folder().glob("*"):
        if path.stat().st_mtime < time.time() - DAYS_KEPT * 24 * 3600:
            path.unlink(missing_ok=True)


def _records(run: Run, export: Export, numbers: list[int]) -> Iterator[Description]:
    done, owners, staff_of = 0, set(), set()
    # No cursor stays open between chunks, where SQLite would refuse to note the progress.
    for chunk in chunks(numbers):
        run.progress(done, len(numbers))
        records = Record.objects.filter(number__in=chunk)
        converted = marc_records(export.viewer, records, export.report)
        made = {each.number: (each, marc) for each, marc in converted}
        for each, marc in (made[number] for number in chunk if number in made):
            owners.add(each.institution_id)
            if each.includes_hidden:
                staff_of.add(each.institution_id)
            done += 1
            yield marc
    yield from deletion_notices(export.deletions)
    unknown = Institution.objects.filter(pk__in=owners, isil="").values_list("name", flat=True)
    run.result.update(records=done, without_isil=list(unknown), staff_of=list(staff_of))


def _folder() -> Path:
    return settings.DATA_DIR / "deliveries"


def _report_of(job: Job) -> Path:
    return _folder() / f"{_stem(job)}.report"


def _stem(job: Job) -> str:
    """Return the file name for a job, without extension.

    It includes the time, because a restored catalogue gives out the same job numbers again.
    """
    return f"{job.created_at:%Y%m%d-%H%M%S}-{job.pk}"
