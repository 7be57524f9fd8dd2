"""The factory presets and the General MIDI map, judged by their audio."""

import dataclasses
import functools
from collections import Counter

import numpy as np
import pytest
from scipy.signal import spectrogram
from scipy.spatial.distance import pdist, squareform

from synth.engine.engine import Engine
from synth.engine.playback import render_song
from synth.files.midi_file import read_song
from synth.sound.general_midi import DRUMS, FAMILIES, PROGRAMS
from synth.sound.library import DRUM_KIT
from synth.sound.parameters import CHIPS, EFFECTS, MODES
from synth.sound.programs import FACTORY_BANK, FACTORY_PROGRAMS
from tests.support import openmsx
from tests.support.bank import (
    KITS,
    PEAK_LIMIT_DB,
    SOUNDS,
    TARGET_LUFS,
    ZONED,
    Audition,
    excess_level,
    loudness,
    measure_level,
)
from tests.support.measure import band_level, cents, decibels, mono, note_hz, peak, rms, spectrum
from tests.support.playing import RATE, Player, between

pytestmark = pytest.mark.xdist_group("bank")  # the tests share their renders

PITCHED = [key for key, preset in SOUNDS.items() if preset.category in ("bass", "lead", "pad", "keys")]
MATCHED = SOUNDS | ZONED
WET = [key for key, preset in SOUNDS.items() if any(preset[f"{effect}.mix"] for effect in EFFECTS)]
LATCHED = [key for key, preset in SOUNDS.items() if preset["arpeggiator.latch"]]
LIMITED_BY_1_DB = 0.745  # the peak that leaves the limiter when it takes 1 dB off


@functools.cache
def level(key):
    return measure_level(MATCHED[key])


def test_the_bank_covers_every_category_and_chip():
    categories = Counter(preset.category for preset in SOUNDS.values())
    assert all(categories[name] >= 7 for name in ("bass", "lead", "pad", "keys", "arp", "drums", "effects"))
    assert categories.total() - categories["drums"] >= 64
    assert all(sum(preset.chip == chip for preset in SOUNDS.values()) >= 7 for chip in CHIPS)
    assert len({preset.description for preset in (MATCHED | KITS).values()} - {""}) == len(MATCHED | KITS)
    assert len(set(FACTORY_PROGRAMS)) == len(FACTORY_PROGRAMS) <= 192


@pytest.mark.parametrize("key", MATCHED)
def test_loudness_is_matched(key):
    """If a change to a chip fails this, run `python -m scripts.match_levels`."""
    lufs, peak_db = level(key)
    assert abs(excess_level(lufs, peak_db)) < 1
    assert MATCHED[key].category == "drums" or lufs == pytest.approx(TARGET_LUFS, abs=2)
    assert -19 < peak_db < PEAK_LIMIT_DB + 1


def test_one_note_typically_peaks_near_minus_12():
    assert np.median([level(key)[1] for key in SOUNDS]) == pytest.approx(-12, abs=1.5)


@pytest.mark.parametrize("key", [key for key in SOUNDS if key not in WET + LATCHED])
def test_a_note_ends_and_leaves_no_offset(key):
    audition = Audition()
    audio = audition.note(SOUNDS[key], 57, 0.5, 3.2)
    assert audition.engine.voices == 0
    assert peak(audio[-100:]) == 0
    assert abs(audio.mean()) < 0.001


@pytest.mark.parametrize("key", [*dict.fromkeys(WET + LATCHED), *ZONED])
def test_a_tail_or_a_latched_arpeggio_ends_and_leaves_no_offset(key):
    engine = Engine(22050, MATCHED[key])
    sounds = [MATCHED[key], *(zone.sound for zone in MATCHED[key].zones)]
    latches = any(sound["arpeggiator.latch"] for sound in sounds)
    engine.send(bytes([0x90, 57, 100]))
    blocks = [engine.render(11025)]
    engine.send(bytes([0xB0, 123, 0] if latches else [0x80, 57, 0]))
    while engine.voices or engine.tail_seconds:
        blocks.append(engine.render(22050))
        assert len(blocks) < 20
    assert peak(engine.render(1000)[-100:]) == 0
    assert abs(np.concatenate(blocks).mean()) < 0.001


def chooses_coarse_periods(preset):
    return preset.document.get("psg", {}).get("exact_tuning") is False


def widest_detune(preset):
    unison = preset["voice.unison_detune"] if preset["voice.unison"] > 1 else 0
    return unison + max(abs(preset[f"osc{n}.detune"]) for n in (1, 2, 3))


@pytest.mark.parametrize("key", PITCHED)
def test_pitched_presets_sound_the_note_across_the_keyboard(key):
    audition = Audition()
    top = 83 if chooses_coarse_periods(SOUNDS[key]) else 96  # they put C7 14 cents out
    for note in (33, 46, 59, 72, top):
        seconds = 1.6 if note < 48 and SOUNDS[key]["envelope.sustain"] else 0.7  # sweeps blur a low note
        audio = between(audition.note(SOUNDS[key], note, seconds), 0.1, seconds)
        hz, amplitudes = spectrum(audio, RATE)
        near = np.abs(hz / note_hz(note) - 1) < 0.2
        centre = np.average(hz[near], weights=amplitudes[near] ** 2)
        assert abs(cents(centre, note_hz(note))) < 10 + widest_detune(SOUNDS[key]), note
        assert decibels(amplitudes[near].max() / amplitudes.max()) > -15, note
        assert amplitudes[hz < 0.8 * note_hz(note)].max() < amplitudes[near].max() / 2, note


def fingerprint(audio):
    """Decibels in thirds of an octave and steps of 40 ms, down to 50 below the loudest."""
    hz, _, power = spectrogram(mono(audio), RATE, "hann", 4096, 2048)
    bands = decibels(np.sqrt(np.add.reduceat(power, np.searchsorted(hz, 60 * 2 ** (np.arange(25) / 3)))))
    return np.maximum(bands - bands.max() + 50, 0).ravel()


def test_no_two_presets_sound_alike():
    audition = Audition()
    prints = np.array([fingerprint(audition.note(preset, 55, 1, 0.4)) for preset in SOUNDS.values()])
    heard_in_either = len(prints[0]) - (prints == 0).astype(float) @ (prints == 0).T
    differences = squareform(pdist(prints)) / np.sqrt(heard_in_either)
    keys = list(SOUNDS)
    assert [(keys[a], keys[b]) for a, b in np.argwhere(differences < 3) if a < b] == []


@pytest.mark.parametrize(
    ("key", "source"),
    [("osc3-vibrato", "osc3"), ("osc3-siren", "osc3"), ("osc3-sample-hold", "osc3"), ("env3-wah", "env3")],
)
def test_the_data_sheets_recipes_move_by_voice_3(key, source):
    preset = SOUNDS[key]
    assert {route.source for route in preset.routes} == {source}

    def movement(sound):
        hz, _, power = spectrogram(mono(Audition().note(sound, 69, 1.6))[RATE // 2 :], RATE, "hann", 2048)
        return np.mean(np.std(np.sqrt(power[hz < 8000]), axis=1))

    assert movement(preset) > 5 * movement(dataclasses.replace(preset, routes=()))


@pytest.mark.parametrize(("key", "always_open"), [("input-filter", True), ("input-gate", False)])
def test_the_input_presets_pass_the_input(key, always_open):
    engine = Engine(RATE, SOUNDS[key])
    tone = (0.3 * np.sin(2 * np.pi * 330 * np.arange(RATE // 2) / RATE)).astype(np.float32)
    assert (rms(engine.render(len(tone), tone)) > 0.02) == always_open
    engine.send(bytes([0x90, 60, 100]))
    assert band_level(engine.render(len(tone), tone), RATE, 320, 340) > -30


def test_general_midi_programs_play_chords_as_written():
    assert [len(family) for family in FAMILIES.values()] == [8] * 16
    for key in PROGRAMS:
        assert MODES[int(SOUNDS[key]["voice.mode"])] == "poly"
        assert not SOUNDS[key]["arpeggiator.pattern"]
    for key in PROGRAMS[:112]:  # the last two families are percussion and effects
        assert key in PITCHED
        assert not SOUNDS[key]["voice.one_shot"]
        pitch_table = SOUNDS[key].tables.get("pitch")
        assert pitch_table is None or (pitch_table.loop is None and pitch_table.steps[-1] == 0)


@pytest.mark.parametrize("program", [*range(16, 24), *range(40, 45), *range(48, 55), *range(56, 96)])
def test_blown_bowed_and_synthesized_programs_last_as_long_as_the_key(program):
    audio = Audition().note(SOUNDS[PROGRAMS[program]], 60, 2)
    assert decibels(rms(between(audio, 1.5, 2)) / rms(between(audio, 0, 0.5))) > -8


def test_every_percussion_key_has_its_own_sound_however_short_the_note():
    assert list(DRUMS) == list(range(27, 88))
    assert len({(drum.preset, drum.note) for drum in DRUMS.values()}) == len(DRUMS)
    player = Player("drum-kit")
    for key, drum in DRUMS.items():
        assert SOUNDS[drum.preset]["voice.one_shot"] > 0
        assert -28 < decibels(peak(player.on(key).off(key).listen(0.2))) < -4, key
        player.cc(120, 0).wait(0.02)


def test_a_closed_hi_hat_chokes_the_open_one():
    assert not Player("drum-kit").on(46).wait(0.05).on(37).falls_silent(within=0.15)
    assert Player("drum-kit").on(46).wait(0.05).on(42).falls_silent(within=0.15)


@pytest.mark.parametrize("name", KITS)
def test_a_kit_has_general_midis_keys_as_loud_as_the_factorys(name):
    kit, audition = KITS[name], Audition()
    assert [zone.keys for zone in kit.zones] == [(key, key) for key in range(35, 82)]
    assert len({(zone.preset, zone.note) for zone in kit.zones}) == len(kit.zones)
    assert {zone.sound.family for zone in kit.zones} == {name.removesuffix("-kit")}
    for zone in kit.zones:
        own, usual = (audition.note(each, zone.keys[0], 0, 0.4) for each in (kit, DRUM_KIT))
        assert loudness(own) == pytest.approx(loudness(usual), abs=2), zone.name
        assert decibels(peak(own)) < -4, zone.name
    assert not Player(name).on(46).wait(0.02).on(37).falls_silent(within=0.12)
    assert Player(name).on(46).wait(0.02).on(42).falls_silent(within=0.12)


@pytest.mark.parametrize("key", ZONED)
def test_zones_leave_no_key_or_velocity_out_and_each_is_heard(key):
    preset, audition = ZONED[key], Audition()
    covered = np.zeros((128, 128), bool)
    for zone in preset.zones:
        covered[zone.keys[0] : zone.keys[1] + 1, zone.velocities[0] : zone.velocities[1] + 1] = True
        note, velocity = np.clip(50, *zone.keys), np.clip(100, *zone.velocities)
        alone = dataclasses.replace(preset, zones=(zone,))
        audio = audition.note(alone, note, 0.8, velocity=velocity, channel=(zone.channel or 1) - 1)
        assert TARGET_LUFS - 15 < loudness(audio) < TARGET_LUFS + 4, zone.preset
    assert covered[:, 1:].all()


def test_general_midi_leaves_headroom_except_on_the_factory_bank():
    alone = rms(Player(PROGRAMS[0]).on(60).listen(0.2))
    assert decibels(rms(Player("general-midi").on(60).listen(0.2)) / alone) == pytest.approx(-11, abs=0.1)
    native = Player("general-midi").cc(0, FACTORY_BANK)
    native.send("program_change", program=FACTORY_PROGRAMS.index(PROGRAMS[0]))
    assert rms(native.on(60).listen(0.2)) == pytest.approx(alone)


@openmsx.needs_openmsx
@pytest.mark.slow
@pytest.mark.parametrize("path", openmsx.songs(), ids=lambda path: path.stem)
def test_songs_stay_out_of_the_limiter(path):
    peaks = np.array([peak(block) for block in render_song(read_song(path), RATE)])
    assert np.mean(peaks > LIMITED_BY_1_DB) < 0.1
    assert peaks.max() > 0.1
