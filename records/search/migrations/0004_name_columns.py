"""Two more columns in SQLite's word index. FTS5 cannot add any, so the tables are made anew.

The public one also gets an index of two-letter prefixes, which are the slowest to search for.
They are empty afterwards, and the upgrade that follows every migration fills them.
"""

from importlib import import_module

from django.db import migrations

first = import_module("records.search.migrations.0002_word_index")


def with_columns(names, public_options=""):
    def replace_tables(apps, editor):
        if editor.connection.vendor == "postgresql":
            return
        columns = ", ".join(f"c{name}" for name in names.split())
        for table, options in zip(first.TABLES, (public_options, "")):
            editor.execute(f"DROP TABLE {table}")
            editor.execute(
                f"CREATE VIRTUAL TABLE {table} USING fts5({columns},"
                f" tokenize=\"ascii tokenchars '_'\", columnsize=0{options})"
            )

    return replace_tables


class Migration(migrations.Migration):
    dependencies = [("search", "0003_word_list")]
    operations = [
        migrations.RunPython(
            with_columns(f"{first.COLUMNS} PERSON IDS", ", prefix=2"), with_columns(first.COLUMNS)
        )
    ]
