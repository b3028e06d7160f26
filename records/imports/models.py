"""The model for an upload, which lasts from the preview to the import."""

import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import cast
from uuid import uuid4

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.db import models
from django.urls import reverse
from django.utils import timezone

from records.cataloguing.importing import Sources
from records.format.description import Edition
from records.jobs.models import Job
from records.models import Institution
from records.models.staff_work import StaffWork

_LONGEST_NAME = 200  # bytes


class Upload(StaffWork):
    """Files uploaded for import, the cataloguer's choices, and the jobs that read them.

    The files and the jobs' reports lie in `folder`, below the data folder.
    """

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    user_name = models.CharField(max_length=150)
    token = models.UUIDField(default=uuid4, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    names = models.JSONField(default=list)

    replace = models.BooleanField(default=False)
    holder = models.ForeignKey(Institution, models.SET_NULL, null=True, related_name="+")
    format = models.CharField(max_length=20, blank=True)
    encoding = models.CharField(max_length=40, blank=True)
    edition = models.CharField(max_length=6, blank=True)
    options = models.JSONField(default=dict)  # for the reader
    # For a revised finding aid or list, as `Import` takes them.
    gone = models.CharField(max_length=6, default="keep")
    answers = models.JSONField(default=dict)

    previewing = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    importing = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")

    def __str__(self) -> str:
        return ", ".join(self.names[:3]) + (", …" if self.names[3:] else "")

    def get_absolute_url(self) -> str:
        return reverse("upload", args=[self.pk])

    @property
    def job(self) -> Job | None:
        return self.importing or self.previewing

    @property
    def folder(self) -> Path:
        return Path(settings.DATA_DIR, "uploads", self.token.hex)

    @property
    def paths(self) -> list[Path]:
        """The files, each in a folder of its own, so that two may have the same name."""
        return [self.folder / str(at) / name for at, name in enumerate(self.names)]

    def report_of(self, job: Job) -> Path:
        return self.folder / f"report-{job.pk}.csv"

    def sources(self) -> Sources:
        options = {"archive": self.holder.name} if self.holder else {}
        edition = cast(Edition | None, self.edition or None)
        return Sources(
            self.paths, self.format or None, self.encoding or None, edition, options | self.options
        )

    def keep(self, files: Iterable[UploadedFile]) -> None:
        """Save the files in the upload's folder, and note their names."""
        for file in files:
            name = (file.name or "file").encode()[-_LONGEST_NAME:].decode(errors="ignore")
            self.names.append(name)
            path = self.paths[-1]
            path.parent.mkdir(parents=True)
            with path.open("wb") as copy:
                copy.writelines(file.chunks())

    def discard(self) -> None:
        """Delete the upload with its files."""
        shutil.rmtree(self.folder, ignore_errors=True)
        self.delete()
