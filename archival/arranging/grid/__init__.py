"""The grid: a row for each unit below one, to correct it, and rows that become new children."""
