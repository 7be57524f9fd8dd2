# The instrument. The project's `make plugins` runs this; settings.mk has what a build for another system sets.
include settings.mk

NAME = sidsynth
FILES_DSP = shim.cpp song_position.cpp
OWN_SOURCES = $(filter-out $(FILES_DSP),$(wildcard *.c *.cpp library/*.c library/*.cpp))
OWN_OBJECTS = $(OWN_SOURCES:%=$(OWN)/plugin/%.o) $(OWN)/tables.o

# It sets FILES_UI, with paths from this folder. DPF then defines HAVE_DGL.
ifneq ($(EDITOR_WINDOW),no)
include editor/editor.mk
endif

include bundles.mk
-include $(ENGINE_OBJECTS:.o=.d)

# toml++ alone is linked into a folder of ours, since a build for another system must not see this one's headers.
$(OWN)/plugin/library/toml.cpp.o: private OWN_CXXFLAGS += -O1 -isystem $(WORK)/include
$(OWN)/plugin/library/toml.cpp.o: | $(WORK)/include/toml++
$(WORK)/include/toml++:
	@test -f '$(TOMLPP)/toml.h' || { echo 'There is no toml++ in $(TOMLPP); name its folder with TOMLPP=PATH' >&2; exit 1; }
	mkdir -p $(@D) && ln -sfn '$(TOMLPP)' $@

$(GENERATED)/tables.c: $(GENERATED)/tables.checked ;
$(GENERATED)/tables.checked: $(PYTHON_INPUTS) $(ROOT)/.build/stamp
	mkdir -p $(@D) && cd $(ROOT) && $(PYTHON) -m synth.plugin.generate > $(@D)/tables.c.new
	$(call keep_if_same,$(@D)/tables.c) && touch $@

# The factory's presets, for the hosts' own menus.
all: $(WORK)/host-presets
$(WORK)/host-presets: $(GENERATED)/tables.c $(ROOT)/synth/plugin/host_presets.py $(filter $(LV2_METADATA),$(BUNDLES))
	cd $(ROOT) && $(PYTHON) -m synth.plugin.host_presets '$(OUTPUT)' && touch $@
