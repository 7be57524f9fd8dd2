"""The Windows zip: the command with a Python of its own."""
