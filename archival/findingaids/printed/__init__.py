"""Finding aids for paper and screen."""
