"""The plugins of the downloads."""
