"""The `han` command's subcommands, and what they share."""
