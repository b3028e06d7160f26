"""Deliveries: files of MARC 21 records that staff make for the union catalogue."""
