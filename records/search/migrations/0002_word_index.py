"""The word index, which no model can describe."""

from django.db import migrations

TABLES = ("search_public_words", "search_hidden_words")
COLUMNS = (
    "WRD WTI WAU WPE WAD WKR WSU WMU WDA WYR WLN WCY WVS WBG WSR WLB WSL WCL WLD WUR AKZ 090 WDE"
    " WHI WCAT WCO WTYP WART REST MARK"
)


def create(apps, editor):
    for table in TABLES:
        if editor.connection.vendor == "postgresql":
            # Vectors stay in their rows: the planner does not count the cost of unpacking them.
            editor.execute(
                f"CREATE TABLE {table} (number integer PRIMARY KEY, words tsvector NOT NULL)"
                " WITH (toast_tuple_target = 8160)"
            )
            editor.execute(f"CREATE INDEX {table}_gin ON {table} USING gin (words)")
        else:
            columns = ", ".join(f"c{name}" for name in COLUMNS.split())
            editor.execute(
                f"CREATE VIRTUAL TABLE {table} USING fts5({columns},"
                " tokenize=\"ascii tokenchars '_'\", columnsize=0)"
            )


def drop(apps, editor):
    for table in TABLES:
        editor.execute(f"DROP TABLE {table}")


class Migration(migrations.Migration):
    dependencies = [("search", "0001_initial")]
    operations = [migrations.RunPython(create, drop)]
