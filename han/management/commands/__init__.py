"""One Django management command for each subcommand of `han`."""
