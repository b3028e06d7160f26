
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
            name='Collection',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('label_de', models.CharField(blank=True, max_length=300, verbose_name='German')),
                ('label_fr', models.CharField(blank=True, max_length=300, verbose_name='French')),
                ('label_it', models.CharField(blank=True, max_length=300, verbose_name='Italian')),
                ('label_en', models.CharField(blank=True, max_length=300, verbose_name='English')),
                ('slug', models.SlugField(help_text='Appears in addresses.', unique=True, verbose_name='short name')),
                ('code', models.CharField(help_text='Is never shown in public.', max_length=200, unique=True, verbose_name='code in 909 $f')),
            ],
            options={
                'verbose_name': 'collection',
                'verbose_name_plural': 'collections',
                'ordering': ['slug'],
            },
        ),
        migrations.CreateModel(
            name='Entry',
            fields=[
                ('record', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='entry', serialize=False, to='records.record')),
                ('weight', models.IntegerField()),
                ('title_key', records.models.columns.KeyField()),
                ('shelfmark_key', records.models.columns.KeyField()),
                ('traits', models.TextField()),
                ('names', models.TextField()),
            ],
        ),
        migrations.CreateModel(
            name='Heading',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('index', models.CharField(max_length=4)),
                ('key', records.models.columns.KeyField()),
                ('text', models.TextField()),
                ('kind', models.CharField(blank=True, max_length=7)),
                ('position', models.PositiveIntegerField()),
                ('hidden', models.BooleanField()),
                ('record', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='headings', to='records.record')),
            ],
            options={
                'indexes': [models.Index(fields=['index', 'key', 'record', 'hidden'], name='heading_order')],
            },
        ),
    ]
