"""The HAN format: values, definition, validation and the public view. No Django."""
