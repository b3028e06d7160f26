"""Drafts remember their institutions, and the record that they were made from."""

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('editor', '0001_initial'),
        ('records', '0003_protection'),
    ]

    operations = [
        migrations.AddField(
            model_name='draft',
            name='by_admin',
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name='draft',
            name='has_source',
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name='draft',
            name='institutions',
            field=models.ManyToManyField(blank=True, related_name='+', to='records.institution'),
        ),
        migrations.AddField(
            model_name='draft',
            name='source',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='records.record'),
        ),
        migrations.AddField(
            model_name='draft',
            name='source_version',
            field=models.PositiveIntegerField(null=True),
        ),
    ]
