"""Mappings between HAN and other record formats. No Django."""
