"""Batch corrections, and the quality report that finds records to correct.

A `Batch` is a `Selection` of records and a `Correction`. A job previews it, and stores an `Item`
for each record concerned. A second job applies those items as one change set.
"""
