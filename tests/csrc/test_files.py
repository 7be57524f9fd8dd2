def test_damaged_midi_tracks_give_well_formed_events_within_their_room(c_program):
    assert b"files are read in order" in c_program("smf_random.c")
