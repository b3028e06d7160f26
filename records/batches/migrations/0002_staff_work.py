"""Batches remember their institutions, and items whether the public will see more."""

from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('batches', '0001_initial'),
        ('records', '0003_protection'),
    ]

    operations = [
        migrations.AddField(
            model_name='batch',
            name='by_admin',
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name='batch',
            name='institutions',
            field=models.ManyToManyField(blank=True, related_name='+', to='records.institution'),
        ),
        migrations.AddField(
            model_name='item',
            name='shows_more',
            field=models.BooleanField(default=False),
        ),
    ]
