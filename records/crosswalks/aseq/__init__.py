"""ASEQ and MAB2 to D-A-CH MARC 21."""
