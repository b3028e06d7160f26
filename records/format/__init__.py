"""The HAN format: what a record is, which fields it may have, and what makes it valid.

Start with `description` (a record as a list of fields), `definition` and `editions` (the fields
that exist), `facts` (what a record says), `validation` and `public` (what the public may see).
Nothing here imports Django.

"The format document" is the HAN network's description of its cataloguing format for the Aleph
database DSV05, in the edition of 2012.
"""
