"""Files of bytes for the Speech/Sound Cartridge."""
