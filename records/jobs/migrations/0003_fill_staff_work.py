"""Works out for which institutions the drafts, uploads, batches and jobs of 0.1.0 were made.

Their authors may have moved since. So what the work itself shows counts first: the records that it
concerns, and the archives in its 852. Only work that shows nothing gets its author's institutions.
"""

import re
from collections.abc import Iterable
from typing import Any

from django.db import migrations

from records.models.institution import name_key


class _Evidence:
    """Finds the institutions that a piece of work concerns."""

    def __init__(self, apps: Any) -> None:
        self._records = apps.get_model("records", "Record").objects
        self._institutions = apps.get_model("records", "Institution").objects
        names = apps.get_model("records", "InstitutionName").objects
        self._by_key = dict(names.values_list("key", "institution"))

    def owners(self, **condition: Any) -> set[int]:
        records = self._records.filter(**condition).exclude(institution=None).order_by()
        return set(records.values_list("institution", flat=True).distinct())

    def named(self, lines: Iterable[str]) -> set[int]:
        """Return the institution in the first 852 of this tagged text that names one."""
        shelfmarks = (line for line in lines if re.match(r"852 [_ ]", line))
        keys = (name_key(text.strip()) for line in shelfmarks for text in re.split(r"\$\w", line))
        return next(({self._by_key[key]} for key in keys if key in self._by_key), set())

    def of_job(self, job: Any) -> set[int]:
        if job is None:
            return set()
        delivered = self._institutions.filter(pk__in=job.result.get("staff_of", ()))
        found = set(delivered.values_list("pk", flat=True))
        for change_set in filter(None, (job.change_set_id, job.parameters.get("change_set"))):
            found |= self.owners(revisions__change_set=change_set)
        if job.kind in ("import", "import-preview"):
            found |= self.owners(pk__in=[int(c["sys"]) for c in job.result.get("changes", ())])
            found = found.union(*map(self.named, job.result.get("specimens", ())))
        return found


def _remember(work: Any, found: set[int]) -> None:
    if work is None:
        return
    user = work.user
    if user is None or user.is_superuser:
        type(work).objects.filter(pk=work.pk).update(by_admin=True)
    elif found:
        work.institutions.set(found)
    else:
        work.institutions.set(user.institutions.all())


def fill(apps: Any, _editor: Any) -> None:
    evidence = _Evidence(apps)
    for job in apps.get_model("jobs", "Job").objects.iterator(100):
        _remember(job, evidence.of_job(job))
    for draft in apps.get_model("editor", "Draft").objects.iterator(100):
        # The text comes first, since the record may have been given away since it was typed.
        _remember(draft, evidence.named(draft.text.splitlines()) or evidence.owners(pk=draft.record_id))
    for upload in apps.get_model("imports", "Upload").objects.iterator(100):
        found = evidence.of_job(upload.previewing) | evidence.of_job(upload.importing)
        for work in (upload, upload.previewing, upload.importing):
            _remember(work, found or set(filter(None, [upload.holder_id])))
    for batch in apps.get_model("batches", "Batch").objects.iterator(100):
        found = evidence.owners(pk__in=batch.items.values("record"))
        for work in (batch, batch.previewing, batch.applying):
            _remember(work, found)


class Migration(migrations.Migration):
    dependencies = [
        ("batches", "0002_staff_work"),
        ("editor", "0002_staff_work"),
        ("imports", "0002_staff_work"),
        ("jobs", "0002_staff_work"),
    ]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
