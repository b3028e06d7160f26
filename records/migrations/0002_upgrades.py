import json
from pathlib import Path

from django.db import migrations, models


def note_what_was_shipped(apps, schema_editor):
    """Release 0.1.0 installed these rows, so one that is missing was deleted on purpose."""
    if apps.get_model("records", "Vocabulary").objects.exists():
        digests = json.loads(Path(__file__).with_name("shipped_in_0_1_0.json").read_text("utf-8"))
        model = apps.get_model("records", "ShippedDigest")
        model.objects.bulk_create(model(key, digest) for key, digest in digests.items())


class Migration(migrations.Migration):

    dependencies = [
        ('records', '0001_initial'),
    ]

    operations = [
        migrations.CreateModel(
            name='Derivation',
            fields=[
                ('mirror', models.CharField(max_length=200, primary_key=True, serialize=False)),
                ('inputs', models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name='ShippedDigest',
            fields=[
                ('key', models.CharField(max_length=400, primary_key=True, serialize=False)),
                ('digest', models.CharField(max_length=16)),
            ],
        ),
        migrations.RunPython(note_what_was_shipped, migrations.RunPython.noop),
    ]
