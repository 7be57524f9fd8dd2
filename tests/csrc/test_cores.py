"""The chips' stand-alone C programs. Each makes its own assertions and says so when all have held."""

import pytest


def test_psg_paths_and_splits_agree_with_the_plain_stepper(c_program):
    assert b"songs agree" in c_program("psg_random.c")


def test_sid_paths_and_splits_agree_with_the_one_cycle_stepper(c_program):
    assert b"songs agree" in c_program("sid_random.c")


def test_sids_run_together_as_they_do_alone(c_program):
    assert b"spans agree" in c_program("spans_random.c")


def test_resampler_paths_and_splits_agree(c_program):
    assert b"rates agree" in c_program("resampler_random.c")


@pytest.mark.parametrize(("model", "unexplained_reads"), [("6581", 8), ("8580", 5)])
def test_sid_replays_the_traces_of_real_chips(c_program, shared, model, unexplained_reads):
    folder = shared / "reference/hardware/sid-traces"
    traces = [*folder.glob(f"{model}_*.csv"), *folder.glob("both_*.csv")]
    assert traces
    for trace in traces:
        reads, misreads = map(int, c_program("sid_trace.c", model, stdin=trace.read_bytes()).split())
        assert reads > 0
        assert misreads <= (unexplained_reads if trace.stem.endswith("noise_writeback") else 0), trace.name


def test_effects_paths_and_splits_agree(c_program):
    assert b"scenes agree" in c_program("rack_random.c")
