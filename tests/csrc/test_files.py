def test_damaged_midi_tracks_give_well_formed_events_within_their_room(c_program):
    assert b"files are read in order" in c_program("smf_random.c")


def test_random_lha_data_is_unpacked_within_its_room(c_program):
    assert b"bytes are unpacked" in c_program("lzh_random.c")
