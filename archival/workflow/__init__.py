"""The day's work of staff: review and publishing, the start page, the annual report and help."""
