"""The record editor: a form view and a text view of a record, with drafts and templates.

A request is read into an `EditorPage` (page.py), whose `Worksheet` holds the rows as typed. `views`
opens and saves pages, and `ajax_views` answers the page's script in between. The script itself is
in static/editor/.
"""
