PYTHON ?= python3
BIN := .venv/bin
C_FILES = $(shell find csrc tests benchmarks release -name '*.[ch]' -o -name '*.[ch]pp')

# Debian's own Python comes without venv and headers; one from elsewhere brings both.
PYTHON_PACKAGES = $(shell $(PYTHON) -c 'import sys; sys.base_prefix == "/usr" and print("python3-venv python3-dev")')
PLAY_PACKAGES = gcc libc6-dev libportaudio2 $(PYTHON_PACKAGES)
TEST_PACKAGES = chromium gcc-mingw-w64-x86-64-posix jackd2 openttd-openmsx sidplayfp stymulator 64tass pipewire wireplumber pulseaudio-utils $(PULSEAUDIO_LIBRARIES)
# The tests unpack pulseaudio and ALSA's plugins, since installing them would change the machine's default device.
PULSEAUDIO_LIBRARIES = libltdl7 liborc-0.4-0 libsamplerate0 libsoxr0 libspeexdsp1 libtdb1 libwrap0
BENCH_PACKAGES = fluidsynth timgm6mb-soundfont
DPF ?= /usr/share/dpf
PLUGIN_PACKAGES = g++ patch pkg-config $(if $(TOMLPP),,libtomlplusplus-dev) $(if $(filter /usr/share/dpf,$(DPF)),dpf-source)
PLUGIN_PACKAGES += $(if $(filter no,$(EDITOR_WINDOW)),,libgl-dev libx11-dev libxext-dev libxrandr-dev libxcursor-dev fonts-liberation2)
PLUGIN_HOST_PACKAGES = locales liblilv-dev lv2-dev sordi qtractor libasound2 libatomic1 xvfb libgl1-mesa-dri
ARM64_PACKAGES = gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
# The zip takes the licence notices of the libraries from their Debian packages.
WINDOWS_ZIP_PACKAGES = g++-mingw-w64-x86-64-posix gcc-mingw-w64-x86-64-posix libportaudio2 libsndfile1
DIST_TEST_PACKAGES = $(ARM64_PACKAGES) wine wine64 unzip desktop-file-utils
ALSA_VM_PACKAGES = qemu-system-x86 busybox-static cpio kmod
# Biome lints the panel's JavaScript. Its makers publish it on npm.
BIOME_VERSION := 2.6.11
BIOME_FOLDER := .venv/biome-$(BIOME_VERSION)
BIOME := $(BIOME_FOLDER)/node_modules/.bin/biome
HAS_DESKTOP = $(DISPLAY)$(WAYLAND_DISPLAY)$(filter Darwin,$(shell uname))

.PHONY: play plugins install-plugins dist test test-alsa test-ardour test-arm64 test-dist test-editor test-install lint format bench bench-dist bench-speech setup dev play-packages test-packages clean

play: setup
	@$(BIN)/sidsynth play $(if $(HAS_DESKTOP),--panel) $(ARGS)

plugins: setup
	@scripts/install-packages $(PLUGIN_PACKAGES)
	@test -f '$(DPF)/Makefile.plugins.mk' || { echo 'There is no DPF in $(DPF); name its folder with DPF=PATH' >&2; exit 1; }
	@for plugin in csrc/plugin csrc/plugin/filter; do \
		$(MAKE) -s -j 2 -C $$plugin DPF='$(abspath $(DPF))' PYTHON=$(BIN)/python WERROR=$(WERROR) || exit; done

install-plugins: plugins
	@scripts/install-plugins dist/plugins

# PRODUCTS="wheel-windows-x86_64 sdist" builds only those.
dist: setup .venv/dist-installed
	@scripts/install-packages $(WINDOWS_ZIP_PACKAGES) $(PLUGIN_PACKAGES)
	$(BIN)/python -m release $(PRODUCTS)

test: lint
	@$(MAKE) -s plugins WERROR=-Werror
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadgroup $(ARGS)

test-editor: dev plugins
	$(BIN)/pytest -m slow tests/plugin/editor $(ARGS)

test-ardour: dev plugins
	@scripts/install-packages ardour
	$(BIN)/pytest -m slow tests/plugin/test_in_ardour.py $(ARGS)

# Downloads Debian's kernel, of 70 MB. The guest cannot write Python's caches, so they are made first.
test-alsa: dev
	@scripts/install-packages $(ALSA_VM_PACKAGES)
	@$(BIN)/python -m compileall -q synth tests/support
	scripts/alsa-vm env SIDSYNTH_ALSA_VM=1 $(BIN)/python -m pytest -p no:cacheprovider tests/cli/test_play_on_alsa.py $(ARGS)

test-arm64: dev
	@scripts/install-packages $(ARM64_PACKAGES)
	$(BIN)/pytest --arm64 $(ARGS)

test-dist: dev plugins dist
	@scripts/install-packages $(DIST_TEST_PACKAGES)
	$(BIN)/pytest tests/dist $(ARGS)

# Installs from a wheel, an sdist and the last commit. PYTHONS="python3.11 python3.13" tries each of those.
test-install: dev
	SIDSYNTH_PYTHONS="$(PYTHONS)" $(BIN)/pytest -m slow tests/test_install.py $(ARGS)

lint: dev $(BIOME)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run -Werror $(C_FILES)
	$(BIOME) lint --error-on-warnings

format: $(BIOME)
	$(BIN)/ruff check --fix-only -q .
	$(BIN)/ruff format -q .
	$(BIN)/clang-format -i $(C_FILES)
	$(BIOME) format --write

bench: dev .venv/bench-installed
	@scripts/install-packages $(BENCH_PACKAGES)
	$(BIN)/python -m benchmarks $(ARGS)

bench-dist: dev plugins dist
	@scripts/install-packages $(DIST_TEST_PACKAGES)
	$(BIN)/python -m benchmarks.builds
	$(BIN)/python -m benchmarks.plugin_builds

# Downloads torch and a speech recogniser of about 1 GB.
bench-speech: setup
	@scripts/install-packages espeak-ng
	$(BIN)/pip install -q -e '.[bench-speech]'
	$(BIN)/python -m benchmarks.speech $(ARGS)

setup: .venv/play-installed
	@$(BIN)/python build.py

dev:
	@$(MAKE) -s -j 2 .venv/dev-installed test-packages
	@$(BIN)/python build.py --werror

play-packages:
	@scripts/install-packages $(PLAY_PACKAGES)

test-packages: | play-packages
	@scripts/install-packages $(TEST_PACKAGES) $(PLUGIN_HOST_PACKAGES) $(PLUGIN_PACKAGES)

$(BIN)/python: | play-packages
	$(PYTHON) -m venv .venv

.venv/play-installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e . hatchling setuptools
	@touch $@

.venv/dev-installed: pyproject.toml | $(BIN)/python
	SIDSYNTH_WERROR=1 $(BIN)/pip install -q -e '.[dev]'
	@touch $@ .venv/play-installed

.venv/bench-installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e '.[bench]'
	@touch $@

.venv/dist-installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e '.[dist]'
	@touch $@

$(BIOME): | $(BIN)/python
	@command -v npm >/dev/null || scripts/install-packages npm
	npm install --silent --no-save --ignore-scripts --prefix $(BIOME_FOLDER) @biomejs/biome@$(BIOME_VERSION)

clean:
	rm -rf .build dist synth/*.so
