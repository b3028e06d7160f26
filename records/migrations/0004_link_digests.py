import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("records", "0003_protection")]

    operations = [
        migrations.CreateModel(
            name="LinkDigest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField()),
                ("target", models.IntegerField(db_index=True)),
                ("is_parent", models.BooleanField()),
                ("has_path", models.BooleanField()),
                ("digest", models.BigIntegerField()),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="records.record",
                    ),
                ),
            ],
            options={"ordering": ["position"], "abstract": False},
        ),
    ]
