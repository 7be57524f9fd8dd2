# The filter. It takes its version from the instrument's tables, so that is built first.
include ../settings.mk

NAME = sidsynth-filter
FILES_DSP = shim.cpp
OWN_OBJECTS = $(OWN)/plugin/filter/stereo_filter.cpp.o $(OWN)/tables.o

include ../bundles.mk
