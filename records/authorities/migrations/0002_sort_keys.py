"""Sort keys now pass over modifier letters and points, and put IX after VIII."""

from django.db import migrations

from records.search.words import heading_key


def renew_keys(apps, editor):
    for name in ("Authority", "Variant"):
        rows = apps.get_model("authorities", name).objects
        stored = rows.values_list("pk", "text", "key").iterator()
        due = {pk: new for pk, text, key in stored if (new := heading_key(text)) != key}
        for pk, key in due.items():
            rows.filter(pk=pk).update(key=key)


class Migration(migrations.Migration):
    dependencies = [("authorities", "0001_initial")]
    operations = [migrations.RunPython(renew_keys, migrations.RunPython.noop)]
