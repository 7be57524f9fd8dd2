"""Logs of what was written to a PSG: VGM, YM and .psg files."""
