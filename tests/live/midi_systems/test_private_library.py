import ctypes

from synth.live.midi_systems.private_library import private_instance


def test_it_has_its_own_globals_and_others_still_get_the_shared_one():
    def error_hook(library):
        return ctypes.addressof(ctypes.c_void_p.in_dll(library, "jack_error_callback"))

    shared = ctypes.CDLL("libjack.so.0")
    private = private_instance(shared, "jack_client_open")
    assert error_hook(private) != error_hook(shared) == error_hook(ctypes.CDLL("libjack.so.0"))
