"""Batch corrections, the journal with undo, and the quality report."""
