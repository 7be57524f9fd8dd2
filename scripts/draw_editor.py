"""Takes the manual's picture of the plugin's editor, after `make plugins`: python -m scripts.draw_editor"""

import os
import tempfile
from pathlib import Path

from tests.support.plugin_editor import EditorSession, x_server
from tests.support.plugin_hosts import compile_host

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name, x_server() as display:
        os.environ["SIDSYNTH_CONFIG"] = name
        folder = Path(name) / "host"
        folder.mkdir()
        with EditorSession(
            compile_host("clap", folder), display, folder, "filter-steps", draws=True
        ) as editor:
            editor.show().click("tab Step tables").move_to("filter.cutoff")
            editor.play([(0, [0x90, 48, 100])], 64).say("background", 1).wait(160)
            editor.photograph().save(Path(__file__).parent.parent / "docs/images/editor.png", optimize=True)
            editor.say("background", 0).hide().wait()
