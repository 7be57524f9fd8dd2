"""Programs for the Commodore 64 that play a tune."""
