import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('records', '0002_upgrades'),
    ]

    operations = [
        migrations.CreateModel(
            name='Retraction',
            fields=[
                ('record', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='retraction', serialize=False, to='records.record')),
            ],
        ),
        migrations.CreateModel(
            name='ProtectionChange',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('lowered', 'Lowered'), ('kept', 'Kept'), ('waiting', 'Waiting'), ('withdrawn', 'Withdrawn')], max_length=9)),
                ('word', models.CharField(blank=True, choices=[('fields', 'Fields'), ('tick', 'Tick'), ('parent', 'Parent')], max_length=6)),
                ('before', models.JSONField()),
                ('after', models.JSONField()),
                ('below', models.PositiveIntegerField()),
                ('became_public', models.BooleanField()),
                ('change_set', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='protection_changes', to='records.changeset')),
                ('record', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='protection_changes', to='records.record')),
            ],
        ),
    ]
