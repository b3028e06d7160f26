
import django.db.models.deletion
import records.models.columns
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('records', '0001_initial'),
    ]

    operations = [
        migrations.CreateModel(
            name='Embargo',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('position', models.PositiveIntegerField()),
                ('covers', models.CharField(choices=[('document', 'Document'), ('record', 'Record')], max_length=8)),
                ('kind', models.TextField(blank=True)),
                ('end_text', models.TextField(blank=True)),
                ('ends', models.DateField(db_index=True, null=True)),
                ('record', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='embargoes', to='records.record')),
            ],
            options={
                'ordering': ['position'],
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Node',
            fields=[
                ('record', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='node', serialize=False, to='records.record')),
                ('sort_key', records.models.columns.KeyField()),
                ('tree_id', models.PositiveIntegerField()),
                ('lft', models.PositiveIntegerField()),
                ('rght', models.PositiveIntegerField()),
                ('level', models.PositiveIntegerField()),
                ('parent', models.ForeignKey(db_index=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='children', to='archival.node')),
            ],
            options={
                'indexes': [models.Index(fields=['parent', 'sort_key', 'record'], name='node_siblings'), models.Index(fields=['tree_id', 'lft'], name='node_order')],
            },
        ),
    ]
