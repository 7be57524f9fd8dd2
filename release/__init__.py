"""Makes the downloads for every system on one Linux machine: see docs/maintainers/releasing.md."""
