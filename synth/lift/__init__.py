"""Lifts the instruments and the notes out of a chip tune."""
