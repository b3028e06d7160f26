"""What a search knows of German, French, Italian and English. It needs no database.

All words here are folded, as `records.search.words` does it: `Bücher` is `bucher`.
"""
