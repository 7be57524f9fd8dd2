"""The zip for Linux."""
