# The filter. The instrument is built first, and brings the engine and the tables up to date.
include ../settings.mk

NAME = sidsynth-filter
FILES_DSP = shim.cpp
OWN_OBJECTS = $(OWN)/plugin/filter/stereo_filter.cpp.o
override ENGINE_OBJECTS += $(OWN)/tables.o

include ../bundles.mk
