"""Music for real chips: register frames, the files that hold them, and ASID."""
