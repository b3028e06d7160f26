"""Until now, an exposure of 1 said that the public would see more."""

from typing import Any

from django.db import migrations


def fill(apps: Any, _editor: Any) -> None:
    apps.get_model("batches", "Item").objects.filter(exposure=1).update(shows_more=True)


class Migration(migrations.Migration):
    dependencies = [("batches", "0002_staff_work")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
