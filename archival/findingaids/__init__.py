"""Finding aids for a unit and all below it: EAD, TEI and print.

`exports` reads the catalogue into a `FindingAid`. The writers in `ead`, `tei` and `printed` take
only that, and know nothing of the database.
"""
