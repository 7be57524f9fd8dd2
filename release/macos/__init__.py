"""The zip for macOS."""
