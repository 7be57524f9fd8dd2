"""`Sid` against measurements of real chips."""

import numpy as np
import pytest

from scripts.fit_combined import errors_when_left_out
from synth import Sid
from tests.support.sid_hardware import (
    MEASURED_CHIPS,
    PHASES,
    combined_dumps,
    cutoff_curve,
    misread,
    read_each_cycle,
    sample_combined,
)
from tests.support.sid_scenes import (
    ATTACK_DECAY,
    CONTROL,
    ENV3,
    GATE,
    MODELS,
    OSC3,
    PULSE,
    SAWTOOTH,
    TEST,
    TRIANGLE,
    VOICE_3,
    Residfp,
    set_voice,
)
from tests.support.sid_sound import cutoff_errors

# In each model's noise_writeback trace, one case that no known rule explains.
UNEXPLAINED_READS = {"6581": 8, "8580": 5}

pytestmark = pytest.mark.parametrize("model", MODELS)


@pytest.fixture
def hardware(shared):
    return shared / "reference/hardware"


def test_traces_replay(hardware, model):
    traces = [*hardware.glob(f"sid-traces/{model}_*.csv"), *hardware.glob("sid-traces/both_*.csv")]
    misreads = {trace.stem: misread(Sid(model), trace) for trace in traces}
    assert len(misreads.pop(f"{model}_noise_writeback")) <= UNEXPLAINED_READS[model]
    assert misreads == {name: [] for name in misreads}


@pytest.mark.parametrize("decay", range(3))
def test_env3_matches_on_every_cycle(hardware, model, decay):
    real, chip = np.fromfile(hardware / f"sid-envelope/decay{decay}.bin", np.uint8), Sid(model)
    chip.clock(50_000)
    chip.write(VOICE_3 + ATTACK_DECAY, decay)
    chip.write(VOICE_3 + CONTROL, GATE)
    readings = read_each_cycle(chip, ENV3, len(real) + 3000)
    assert np.array_equal(readings[np.argmax(readings == 255) :][: len(real)], real)


@pytest.mark.parametrize("width", [0, 0x100])
@pytest.mark.parametrize("control", [TRIANGLE, SAWTOOTH, PULSE])
def test_osc3_of_pure_waveforms_matches_on_every_cycle(hardware, model, width, control):
    blocks = np.fromfile(hardware / f"sid-sweep/{model}_pw{width:03x}.bin", np.uint8).reshape(-1, PHASES)
    chip, first_byte = Sid(model), 4 if model == "6581" else 3
    set_voice(chip, 2, 0x1000, TEST, width)
    chip.clock(10)
    chip.write(VOICE_3 + CONTROL, control)
    chip.clock(4)
    real = blocks[(control >> 4) - 1, first_byte:]
    assert np.array_equal(read_each_cycle(chip, OSC3, len(real)), real)


def test_combined_waveforms_are_closer_than_residfps_on_the_chips_of_the_fit(hardware, model):
    real = np.array(list(combined_dumps(hardware, model).values()))
    ours, theirs = (sample_combined(chip(model)) for chip in (Sid, Residfp))
    assert np.abs(ours - real).mean() < np.abs(theirs - real).mean()
    assert np.mean(ours == real) > np.mean(theirs == real)


@pytest.mark.slow
def test_combined_waveforms_are_closer_than_residfps_on_chips_left_out(hardware, model, request):
    if model == "8580":
        request.applymarker(
            pytest.mark.xfail(strict=True, reason="not reached: see docs/reference/accuracy.md")
        )
    ours, theirs = np.mean(list(errors_when_left_out(hardware, model).values()), axis=0)
    assert ours < theirs


def test_cutoff_follows_the_measured_chip(hardware, model):
    errors = cutoff_errors(model, cutoff_curve(hardware, MEASURED_CHIPS[model]))
    assert np.median(errors) < 0.03
    assert errors.max() < 0.15
