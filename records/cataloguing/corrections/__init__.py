"""What a batch correction does to one record. Nothing here uses Django or the database.

A `Correction` is plain data, which a batch stores as JSON. It is compiled to a function from one
`Description` to another.
"""
