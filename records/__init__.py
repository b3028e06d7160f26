"""One record at a time: its format, its files, its store and its pages."""
