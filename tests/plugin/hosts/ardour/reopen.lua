-- reopen.lua FOLDER: opens the project, lets it run, and saves it again.
AudioEngine:set_backend("None (Dummy)", "", "")
assert(load_session(arg[1], "song"))
sleep(0.3)
Session:save_state("", false, false, false, false, false)
close_session()
