"""Converts MAB2, and ASEQ, its form inside Aleph, to D-A-CH MARC 21. See docs/aseq.md.

`conversion.convert` runs the steps that the other modules define. Each step takes the subfields
that it maps out of the source record, and what is left at the end is kept in internal notes.

"The ASEQ documentation" is the Aleph networks' paper on the changes to ASEQ since October 2015,
which follows their "RDA – Implementierung in Aleph-Systemen".
"""
