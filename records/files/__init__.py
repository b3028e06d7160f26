"""Readers and writers of record files. Nothing here uses Django or the catalogue.

Start at `formats.read_file`, which opens a file in any known format. Each format is a module with
`recognise` and `read`, and with `write` if HAN can write it.
"""
