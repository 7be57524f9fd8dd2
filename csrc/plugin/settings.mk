# What both plugins' builds share. A build for another system sets the first group, with CC, CXX and AR.
TARGET ?= native
OUTPUT ?= $(ROOT)/dist/plugins$(if $(filter-out native,$(TARGET)),-$(TARGET))
# LV2's metadata is made by loading the plugin, which only its own system can do.
FORMATS ?= clap vst3 $(if $(filter native,$(TARGET)),lv2)
EDITOR_WINDOW ?= yes
ifeq ($(TARGET),native)
# The very objects that build.py compiled for Python.
ENGINE_OBJECTS ?= $(shell find '$(ROOT)/.build/native' -name '*.o' ! -name '_native.o')
else
ENGINE_OBJECTS ?= $(patsubst $(CSRC)/%,$(OWN)/%.o,$(shell find '$(CSRC)/dsp' '$(CSRC)/chips' '$(CSRC)/engine' -name '*.c'))
endif

ifeq ($(filter shortest-stem,$(.FEATURES)),)
$(error The plugins need a newer GNU make than $(MAKE_VERSION). On a Mac: brew install make, and run gmake)
endif

ROOT := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))../..)
CSRC := $(ROOT)/csrc
WORK := $(ROOT)/.build/plugin$(if $(filter-out native,$(TARGET)),-$(TARGET))
OWN := $(WORK)/own
GENERATED := $(WORK)/generated
DPF ?= /usr/share/dpf
TOMLPP ?= /usr/include/toml++
PYTHON ?= .venv/bin/python
PYTHON_INPUTS := $(ROOT)/pyproject.toml $(shell find '$(ROOT)/synth' '$(ROOT)/presets' -name '*.py' -o -name '*.toml' -o -type d ! -name __pycache__)

# Our code keeps the engine's flags, and is spared DPF's -ffast-math.
INCLUDES = -I$(CSRC) -I$(GENERATED)
ENGINE_FLAGS := $(shell cd '$(ROOT)' && $(PYTHON) -c 'import build; print(*build.FLAGS)')
# Without it, ccache may list an object's headers under a relative name that make does not know.
NAMED_TARGET = -MT $@
OWN_CFLAGS = $(ENGINE_FLAGS) -fPIC $(INCLUDES) $(NAMED_TARGET)
OWN_CXXFLAGS = $(filter-out -std=% -O3,$(OWN_CFLAGS)) -std=gnu++17 -O2 -fvisibility-inlines-hidden
CXXFLAGS += $(INCLUDES) $(NAMED_TARGET) -std=gnu++17 -O2 -fno-fast-math -ffp-contract=off
LDFLAGS += -pthread

# $(call keep_if_same,FILE) moves FILE.new to FILE only if they differ, so that nothing is rebuilt in vain.
keep_if_same = { cmp -s $(1).new $(1) && rm $(1).new || mv $(1).new $(1); }

.DEFAULT_GOAL := all
.PHONY: all always
.DELETE_ON_ERROR:
