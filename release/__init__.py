"""Makes the downloads in dist/, for every system, on one Linux machine. docs/releasing.md is the guide."""
