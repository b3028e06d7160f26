"""The staff pages for importing files: upload, preview, and the import as a background job.

The import itself is `records.cataloguing.importing`.
"""
