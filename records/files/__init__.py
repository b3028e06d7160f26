"""Readers and writers of record files. No Django."""
