# Makes one plugin in every format. The including Makefile sets NAME, FILES_DSP (which see DPF), OWN_OBJECTS (which
# do not) and, for a window, FILES_UI.
DPF_PATH = $(WORK)/dpf
DPF_BUILD_DIR = $(WORK)/$(NAME)
DPF_TARGET_DIR = $(OUTPUT)
PATCHES = $(sort $(wildcard $(CSRC)/plugin/patches/*.patch))
FLAGS_USED = $(DPF_BUILD_DIR)/flags
EXTRA_DEPENDENCIES = $(FLAGS_USED)

# Make remakes what it includes before all else, so the corrected copy of DPF is there for every rule.
include $(WORK)/dpf.mk
$(WORK)/dpf.mk: $(DPF)/Makefile.plugins.mk $(CSRC)/plugin/patches $(PATCHES)
	$(ROOT)/scripts/patch-dpf '$(DPF)' '$(DPF_PATH)' $(PATCHES)
	echo 'include $$(DPF_PATH)/Makefile.plugins.mk' > $@

LV2_METADATA = $(OUTPUT)/$(NAME).lv2/manifest.ttl
BUNDLES = $(patsubst lv2,$(LV2_METADATA),$(FORMATS))
all: $(BUNDLES)

$(FLAGS_USED): always
	mkdir -p $(@D) && echo '$(CXX) $(filter-out $(WERROR),$(BUILD_CXX_FLAGS))' > $@.new && $(call keep_if_same,$@)

# They name the project's folder too, so a copy of it does not trust the lists of headers that came with it.
$(OWN)/flags: always
	mkdir -p $(@D) && echo '$(CXX) $(OWN_CXXFLAGS)' > $@.new && $(call keep_if_same,$@)
$(OWN_OBJECTS) $(filter $(OWN)/%,$(ENGINE_OBJECTS)): $(OWN)/flags

$(GENERATED)/parameters.h: $(ROOT)/.build/native/generated/parameters.h
	mkdir -p $(@D) && cp $< $@.new && $(call keep_if_same,$@)

$(OWN)/%.c.o: $(CSRC)/%.c | $(GENERATED)/parameters.h
	mkdir -p $(@D) && $(CC) $(OWN_CFLAGS) $(WERROR) -MMD -MP -c $< -o $@

$(OWN)/%.cpp.o: $(CSRC)/%.cpp | $(GENERATED)/parameters.h
	mkdir -p $(@D) && $(CXX) $(OWN_CXXFLAGS) $(WERROR) -MMD -MP -c $< -o $@

$(OWN)/%.o: $(GENERATED)/%.c | $(GENERATED)/parameters.h
	mkdir -p $(@D) && $(CC) $(OWN_CFLAGS) $(WERROR) -MMD -MP -c $< -o $@

-include $(patsubst %.o,%.d,$(OWN_OBJECTS))

# A plugin links only the members that it uses.
$(DPF_BUILD_DIR)/core.a: $(OWN_OBJECTS) $(ENGINE_OBJECTS)
	mkdir -p $(@D) && rm -f $@ && $(AR) qcs $@ $^

$(OBJS_DSP) $(OBJS_UI): private BUILD_CXX_FLAGS += $(WERROR)
$(OBJS_DSP) $(OBJS_UI): $(FLAGS_USED) | $(GENERATED)/parameters.h
$(clap) $(vst3) $(lv2): $(DPF_BUILD_DIR)/core.a
$(DGL_LIB): $(WORK)/dpf.mk

$(WORK)/lv2_ttl_generator: | $(WORK)/dpf.mk
	$(CC) $(DPF_PATH)/utils/lv2-ttl-generator/lv2_ttl_generator.c -ldl -o $@

$(LV2_METADATA): $(lv2) $(WORK)/lv2_ttl_generator
	cd $(@D) && rm -f *_dsp.* && $(WORK)/lv2_ttl_generator ./$(notdir $(lv2)) > /dev/null
