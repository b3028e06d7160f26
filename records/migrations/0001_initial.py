
import django.db.models.deletion
import django.utils.timezone
import records.models.columns
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Record',
            fields=[
                ('number', models.IntegerField(primary_key=True, serialize=False, verbose_name='system number')),
                ('state', models.CharField(choices=[('live', 'Live'), ('pending', 'Pending'), ('deleted', 'Deleted')], max_length=7)),
                ('version', models.PositiveIntegerField()),
                ('edition', models.CharField(max_length=6)),
                ('changed_at', models.DateTimeField()),
                ('origin', models.TextField(blank=True)),
                ('title', models.TextField(verbose_name='title')),
                ('level', models.CharField(blank=True, max_length=16)),
                ('shelfmark', models.TextField(blank=True, verbose_name='shelfmark')),
                ('date_text', models.TextField(blank=True, verbose_name='date')),
                ('earliest', models.IntegerField(null=True)),
                ('latest', models.IntegerField(null=True)),
                ('hides', models.BooleanField()),
                ('is_public', models.BooleanField()),
                ('fonds', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='units', to='records.record')),
            ],
            options={
                'verbose_name': 'record',
                'verbose_name_plural': 'records',
            },
        ),
        migrations.CreateModel(
            name='Institution',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.TextField(verbose_name='name')),
                ('isil', models.CharField(blank=True, help_text='For example CH-000004-7.', max_length=16, verbose_name='ISIL')),
                ('country', models.CharField(default='CH', help_text='As in 852, for example CH.', max_length=2, verbose_name='country code')),
                ('address', models.TextField(blank=True, verbose_name='address')),
                ('email', models.EmailField(blank=True, max_length=254, verbose_name='e-mail')),
                ('url', models.URLField(blank=True, verbose_name='website')),
                ('default_location', models.CharField(blank=True, help_text='Offered in new records.', max_length=200, verbose_name='usual location')),
                ('releases_daily', models.BooleanField(default=False, help_text='Otherwise they wait until staff review them.', verbose_name='lift ended embargoes every day')),
                ('cataloguers', models.ManyToManyField(blank=True, related_name='institutions', to=settings.AUTH_USER_MODEL, verbose_name='cataloguers')),
            ],
            options={
                'verbose_name': 'institution',
                'verbose_name_plural': 'institutions',
                'ordering': ['name'],
            },
        ),
        migrations.CreateModel(
            name='Vocabulary',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('label_de', models.CharField(blank=True, max_length=300, verbose_name='German')),
                ('label_fr', models.CharField(blank=True, max_length=300, verbose_name='French')),
                ('label_it', models.CharField(blank=True, max_length=300, verbose_name='Italian')),
                ('label_en', models.CharField(blank=True, max_length=300, verbose_name='English')),
                ('key', models.SlugField(unique=True, verbose_name='key')),
                ('closed', models.BooleanField(help_text='A closed list is enforced. An open one only suggests.', verbose_name='closed')),
            ],
            options={
                'verbose_name': 'vocabulary',
                'verbose_name_plural': 'vocabularies',
                'ordering': ['key'],
            },
        ),
        migrations.CreateModel(
            name='ChangeSet',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('edit', 'Edit'), ('delete', 'Deletion'), ('restore', 'Restoration'), ('move', 'Move'), ('grid', 'Rapid entry'), ('embargo', 'Embargo'), ('release', 'Release'), ('batch', 'Batch correction'), ('authority', 'Authority change'), ('import', 'Import'), ('undo', 'Undo')], max_length=12)),
                ('user_name', models.CharField(max_length=150)),
                ('note', models.TextField(blank=True)),
                ('made_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('finished', models.BooleanField(default=True)),
                ('token', models.UUIDField(null=True, unique=True)),
                ('undoes', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='undone_by', to='records.changeset')),
                ('user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='Content',
            fields=[
                ('record', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='content', serialize=False, to='records.record')),
                ('data', models.TextField()),
            ],
        ),
        migrations.AddField(
            model_name='record',
            name='institution',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='records', to='records.institution'),
        ),
        migrations.AddField(
            model_name='record',
            name='named_institution',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='records.institution'),
        ),
        migrations.CreateModel(
            name='InstitutionName',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.TextField(verbose_name='name in 852')),
                ('key', models.TextField(editable=False, unique=True)),
                ('institution', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='names', to='records.institution')),
            ],
            options={
                'verbose_name': 'name in 852',
                'verbose_name_plural': 'names in 852',
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Link',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('position', models.PositiveIntegerField()),
                ('tag', models.CharField(max_length=3)),
                ('target', models.IntegerField(db_index=True, null=True)),
                ('numbering', models.TextField(blank=True)),
                ('sort_key', records.models.columns.KeyField()),
                ('record', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='links', to='records.record')),
            ],
            options={
                'ordering': ['position'],
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Note',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('position', models.PositiveIntegerField()),
                ('kind', models.CharField(blank=True, max_length=2)),
                ('text', models.TextField()),
                ('part', models.TextField(blank=True)),
                ('record', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='notes', to='records.record')),
            ],
            options={
                'ordering': ['position'],
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Revision',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('version', models.PositiveIntegerField()),
                ('action', models.CharField(choices=[('create', 'Created'), ('update', 'Changed'), ('delete', 'Deleted'), ('restore', 'Brought back')], max_length=7)),
                ('previous', models.TextField(blank=True)),
                ('previous_edition', models.CharField(blank=True, max_length=6)),
                ('change_set', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='revisions', to='records.changeset')),
                ('record', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='revisions', to='records.record')),
            ],
        ),
        migrations.CreateModel(
            name='Shelfmark',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('position', models.PositiveIntegerField()),
                ('kind', models.CharField(choices=[('active', 'Active'), ('alternative', 'Alternative'), ('former', 'Former')], max_length=11)),
                ('country', models.TextField(blank=True)),
                ('archive', models.TextField(blank=True)),
                ('location', models.TextField(blank=True)),
                ('text', models.TextField(blank=True)),
                ('key', records.models.columns.KeyField(blank=True)),
                ('access', models.TextField(blank=True)),
                ('record', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='shelfmarks', to='records.record')),
            ],
            options={
                'ordering': ['position'],
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='SpecialEntry',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('position', models.PositiveIntegerField()),
                ('kind', models.CharField(max_length=7)),
                ('relator', models.TextField(blank=True)),
                ('name', models.TextField()),
                ('gnd', models.TextField(blank=True)),
                ('record', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='special_entries', to='records.record')),
            ],
            options={
                'ordering': ['position'],
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Term',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('label_de', models.CharField(blank=True, max_length=300, verbose_name='German')),
                ('label_fr', models.CharField(blank=True, max_length=300, verbose_name='French')),
                ('label_it', models.CharField(blank=True, max_length=300, verbose_name='Italian')),
                ('label_en', models.CharField(blank=True, max_length=300, verbose_name='English')),
                ('value', models.CharField(help_text='As it stands in records.', max_length=300, verbose_name='term')),
                ('order', models.PositiveIntegerField(default=0, verbose_name='order')),
                ('listed', models.BooleanField(default=True, verbose_name='in pick lists')),
                ('retired', models.BooleanField(default=False, help_text='Stays in old records, and is no longer offered.', verbose_name='retired')),
                ('codes', models.CharField(blank=True, help_text='The positions that saving sets, for example 007/00=s 007/01=d 008/20=n.', max_length=200, verbose_name='906/907 codes')),
                ('relator', models.CharField(blank=True, max_length=3, verbose_name='relator code')),
                ('content_type', models.CharField(blank=True, max_length=8, verbose_name='RDA content type')),
                ('media_type', models.CharField(blank=True, max_length=8, verbose_name='RDA media type')),
                ('carrier_type', models.CharField(blank=True, max_length=8, verbose_name='RDA carrier type')),
                ('genre', models.CharField(blank=True, max_length=100, verbose_name='GND form term')),
                ('vocabulary', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='terms', to='records.vocabulary', verbose_name='vocabulary')),
            ],
            options={
                'verbose_name': 'term',
                'verbose_name_plural': 'terms',
                'ordering': ['order', 'pk'],
            },
        ),
        migrations.AddIndex(
            model_name='record',
            index=models.Index(condition=models.Q(('origin', ''), _negated=True), fields=['origin'], name='record_origin'),
        ),
        migrations.AddIndex(
            model_name='record',
            index=models.Index(condition=models.Q(('fonds', models.F('number'))), fields=['institution', 'level'], name='record_tops'),
        ),
        migrations.AddConstraint(
            model_name='revision',
            constraint=models.UniqueConstraint(models.F('record'), models.F('version'), name='revision_version'),
        ),
        migrations.AddIndex(
            model_name='shelfmark',
            index=models.Index(fields=['key'], name='shelfmark_key'),
        ),
    ]
