"""The rules that one record can be held against, by subject. `validation` runs them."""
