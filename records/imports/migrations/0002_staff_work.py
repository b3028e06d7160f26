"""Uploads remember their institutions."""

from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('imports', '0001_initial'),
        ('records', '0003_protection'),
    ]

    operations = [
        migrations.AddField(
            model_name='upload',
            name='by_admin',
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name='upload',
            name='institutions',
            field=models.ManyToManyField(blank=True, related_name='+', to='records.institution'),
        ),
    ]
