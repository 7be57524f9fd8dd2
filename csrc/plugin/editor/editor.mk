# The editor's window. Only window.cpp sees DPF; the toolkit needs just NanoVG's header.

# The Liberation fonts, version 2 or later, whose SIL Open Font License lets a program embed them.
FONTS ?= $(firstword $(wildcard $(addprefix /usr/share/fonts/,truetype/liberation2 truetype/liberation liberation)))
PLAIN_FONT = $(FONTS)/LiberationSans-Regular.ttf
BOLD_FONT = $(FONTS)/LiberationSans-Bold.ttf
MONO_FONT = $(FONTS)/LiberationMono-Bold.ttf
FONT_NAMES = PLAIN_FONT BOLD_FONT MONO_FONT

FILES_UI = editor/window.cpp
export FILE_BROWSER_DISABLED = true

# Each folder is compiled as one file, in a fraction of the time, so its private names must all differ.
EDITOR_FOLDERS = toolkit views
EDITOR_OBJECTS = $(EDITOR_FOLDERS:%=$(OWN)/editor_%.o) $(OWN)/editor_tables.o
OWN_OBJECTS += $(EDITOR_OBJECTS) $(FONT_NAMES:%=$(OWN)/%.o)

$(EDITOR_FOLDERS:%=$(GENERATED)/editor_%.cpp): $(GENERATED)/editor_%.cpp: always
	mkdir -p $(@D) && printf '#include "plugin/%s"\n' $(sort $(wildcard editor/$*/*.cpp)) > $@.new
	$(call keep_if_same,$@)

$(GENERATED)/editor_tables.cpp: $(GENERATED)/editor_tables.checked ;
$(GENERATED)/editor_tables.checked: $(PYTHON_INPUTS) $(ROOT)/.build/stamp
	mkdir -p $(@D) && cd $(ROOT) && $(PYTHON) -X utf8 -m synth.plugin.editor_tables > $(@D)/editor_tables.cpp.new
	$(call keep_if_same,$(@D)/editor_tables.cpp) && touch $@

# A frame's time goes into NanoVG and OpenGL, so more optimisation would only slow the build.
$(EDITOR_OBJECTS): $(OWN)/%.o: $(GENERATED)/%.cpp | $(GENERATED)/parameters.h
	mkdir -p $(@D) && $(CXX) $(OWN_CXXFLAGS) -Og -isystem $(DPF)/dgl $(WERROR) -MMD -MP -c $< -o $@

$(FONT_NAMES:%=$(GENERATED)/%.c): $(GENERATED)/%.c: editor/editor.mk $(ROOT)/synth/plugin/embed.py
	test -f '$($*)' || { echo 'The editor needs the Liberation fonts: name their folder with FONTS=PATH,' \
		'or build without it with EDITOR_WINDOW=no' >&2; exit 1; }
	mkdir -p $(@D) && cd $(ROOT) && $(PYTHON) -m synth.plugin.embed $* '$($*)' > $@
