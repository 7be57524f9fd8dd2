# The instrument. The project's `make plugins` runs this; settings.mk has what a build for another system sets.
include settings.mk

NAME = sidsynth
FILES_DSP = shim.cpp
OWN_SOURCES = $(filter-out $(FILES_DSP),$(wildcard *.c *.cpp library/*.c library/*.cpp))
OWN_OBJECTS = $(OWN_SOURCES:%=$(OWN)/plugin/%.o) $(OWN)/tables.o

# It sets FILES_UI, with paths from this folder. DPF then defines HAVE_DGL.
ifneq ($(EDITOR_WINDOW),no)
-include editor/editor.mk
endif

include bundles.mk

$(GENERATED)/tables.c: $(GENERATED)/tables.checked ;
$(GENERATED)/tables.checked: $(PYTHON_INPUTS) $(ROOT)/.build/stamp
	mkdir -p $(@D) && cd $(ROOT) && $(PYTHON) -m synth.plugin.generate > $(@D)/tables.c.new
	$(call keep_if_same,$(@D)/tables.c) && touch $@
