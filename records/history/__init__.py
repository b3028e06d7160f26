"""The pages for a record's versions, for deleted records, and for the journal with its undo."""
