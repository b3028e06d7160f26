"""The validation rules for a single record, one module for each subject.

`base` shows how to declare a rule, `records.format.validation` runs them, and docs/rules.md lists
them.
"""
