"""`sidsynth presets`: list, show, copy, check and export presets."""

import argparse
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from synth.cli.options import PRESET_KINDS, Subparsers, non_empty, opened_preset, whole_number_in
from synth.cli.text import complain, printable
from synth.errors import InputError, SidsynthError
from synth.plugin.knobs import USER_SLOTS
from synth.system import shell

if TYPE_CHECKING:
    from synth.instruments.preset_loader import Opened
    from synth.sound.preset import Preset

_EXAMPLES = """\
examples:
  sidsynth presets                          list them all
  sidsynth presets show violin              print one
  sidsynth presets copy violin my-violin    make one of your own to edit
  sidsynth presets copy bass.ins my-bass    convert a GoatTracker instrument
  sidsynth presets check my-violin          look for mistakes
  sidsynth presets export my-violin         give it a User Preset number in the plugin"""


def add_parser(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "presets",
        help="list, show, copy, check or export presets",
        description="With no action, lists the factory presets and yours.",
        epilog=_EXAMPLES,
    )
    parser.set_defaults(run=_list)
    actions = parser.add_subparsers(title="actions", metavar="ACTION")
    listing = actions.add_parser(
        "list", help="list them all", description="Lists the factory presets and yours, with their numbers."
    )
    listing.set_defaults(run=_list)
    show = actions.add_parser(
        "show",
        help="print a preset's file",
        description="Prints a preset's file. A tracker's instrument is printed as a preset.",
    )
    show.add_argument("preset", type=non_empty, metavar="NAME|PATH", help=PRESET_KINDS)
    show.set_defaults(run=_show)
    copy = actions.add_parser(
        "copy",
        help="copy a preset to your own folder, or to a path",
        description="Copies a preset, or converts a tracker's instrument, into a new file to edit.",
    )
    copy.add_argument("preset", type=non_empty, metavar="NAME|PATH", help=PRESET_KINDS)
    copy.add_argument(
        "new", type=non_empty, nargs="?", metavar="NEW", help="a name or a path (default: my-NAME)"
    )
    copy.set_defaults(run=_copy)
    check = actions.add_parser(
        "check",
        help="look for mistakes in presets",
        description="Names the mistake in each preset that has one; the exit status is then 1.",
    )
    check.add_argument(
        "presets",
        type=non_empty,
        nargs="*",
        metavar="NAME|PATH",
        help="the presets to check (default: all of your own)",
    )
    check.set_defaults(run=_check)
    export = actions.add_parser(
        "export",
        help="give a preset a number for the plugin's User Preset parameter",
        description="Numbers a preset for the plugin's User Preset parameter. Repeat it after an edit.\n"
        "The plugin's editor lists your presets without this.",
    )
    export.add_argument("preset", type=non_empty, metavar="NAME|PATH", help=PRESET_KINDS)
    export.add_argument(
        "--number",
        type=whole_number_in(range(1, USER_SLOTS + 1)),
        metavar="N",
        help=f"1 to {USER_SLOTS} (default: the number that it had, or the first free one)",
    )
    export.set_defaults(run=_export)


def _print_rows(heading: str, rows: Iterable[tuple[str, "Preset"]]) -> None:
    lines = [printable(f"{n:>5}  {p.key:<18} {p.chip:<9}  {p.description}").rstrip() for n, p in rows]
    if lines:
        print(printable(heading), *lines, "", sep="\n")


def _list(_: argparse.Namespace) -> None:
    from synth.sound import library
    from synth.sound.preset import CATEGORIES
    from synth.sound.preset_numbers import factory_number, user_number

    for category in CATEGORIES:
        presets = (preset for preset in library.factory_presets() if preset.category == category)
        _print_rows(category, ((factory_number(preset.key), preset) for preset in presets))
    own, errors = library.user_presets()
    _print_rows("yours", ((user_number(place), preset) for place, preset in enumerate(own)))
    print("Play one with `sidsynth play --preset NAME` or `--preset NUMBER`.")
    print("The numbers are MIDI programs, from 1: bank 100 has 1 to 128, 102 the rest, and 101 yours.")
    print(printable(f"Your own presets go in {library.user_folder()}"))
    for error in errors:
        complain(error)


def _converted_text(preset: "Preset", losses: Iterable[str]) -> str:
    from synth.sound.document_writer import document_text
    from synth.sound.preset_writer import preset_as_document

    text = document_text(preset_as_document(preset))
    comments = "".join(f"# - {loss}\n" for loss in losses)
    return f"# Where this differs from the tracker's instrument:\n{comments}\n{text}" if comments else text


def _text_of(opened: "Opened") -> str:
    from synth.files.text import read_text
    from synth.sound.document import MAX_BYTES
    from synth.sound.library import editable

    preset = editable(opened.preset)
    if opened.instrument or opened.preset.kind == "drum-kit":
        return _converted_text(preset, opened.losses)
    if preset.path is None:
        raise InputError(f"{preset.key} only chooses among other presets, and has no file; name one of those")
    return read_text(preset.path, MAX_BYTES)


def _show(arguments: argparse.Namespace) -> None:
    for line in _text_of(opened_preset(arguments.preset)).rstrip("\n").split("\n"):
        print(printable(line.expandtabs()))


def _copy(arguments: argparse.Namespace) -> None:
    from synth.files.wav import check_name
    from synth.sound.library import user_folder

    opened = opened_preset(arguments.preset)
    text = _text_of(opened)
    stem = opened.instrument.stem if opened.instrument else opened.preset.key
    new = arguments.new or f"my-{stem}"
    is_path = Path(new).name != new or new.lower().endswith(".toml")
    target = Path(new) if is_path else user_folder() / f"{new}.toml"
    check_name(new)
    try:
        target = target / f"{stem}.toml" if target.is_dir() else target
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("x", encoding="utf-8", newline="\n") as file:
            file.write(text)
    except FileExistsError:
        raise InputError(f"{target} exists already; choose another name") from None
    except OSError as error:
        raise SidsynthError(f"cannot write {target}: {error.strerror}; choose another place") from None
    print(printable(f"Wrote {target}"))
    print(
        printable(
            f"Edit it while `sidsynth play --preset {shell.quoted(str(target) if is_path else new)}` runs."
        )
    )


def _check(arguments: argparse.Namespace) -> int:
    from synth.sound import library

    names = shell.with_wildcards_expanded(arguments.presets) or library.user_files()
    if not names:
        print(printable(f"There are no presets in {library.user_folder()}"))
    failed = False
    for name in names:
        try:
            opened = opened_preset(name)
            print(printable(f"{opened.instrument or opened.preset.path or opened.preset.key}: no mistakes"))
        except InputError as error:
            complain(error)
            failed = True
    return int(failed)


def _export(arguments: argparse.Namespace) -> None:
    from synth.plugin.sounds import export

    number, path = export(opened_preset(arguments.preset).preset, arguments.number)
    print(printable(f"Wrote {path}"))
    print(f'In a newly added plugin, set User Preset to "User {number}".')
