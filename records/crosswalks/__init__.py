"""Mappings between record formats: HAN to MARC 21 and Dublin Core, ASEQ and MAB2 to MARC 21.

They work on records in memory. `records.files` reads and writes the files. Nothing here imports
Django.
"""
