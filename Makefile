# Each target sets up what it needs in a local virtual environment.
PYTHON ?= $(if $(filter Windows_NT,$(OS)),python,python3)
SCRIPTS := $(if $(filter Windows_NT,$(OS)),Scripts,bin)
BIN := .venv/$(SCRIPTS)
BENCH := build/bench/$(SCRIPTS)
ASSET := build/asset/$(SCRIPTS)
PYKEP := build/pykep
LOWEST := build/lowest/$(SCRIPTS)
INSTALL := -m pip install --quiet --disable-pip-version-check

.PHONY: run test lint bench check-wheel test-lowest clean

run: .venv/has-plot
	$(BIN)/hyperbola inputs/hyperbola/hyper2.in
	$(BIN)/csystems-batch inputs/csystems/ecidata1.dat
	$(BIN)/hyper-socs --output-dir build/run inputs/hyper_socs/hyper3.in

test: .venv/has-dev
	$(BIN)/python -m pytest --numprocesses 2

lint: .venv/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# From a real install: an editable one slows every start, the peers' too, and flatters the ratios.
# ASSET brings many packages that the rest can do without, so it gets an environment of its own.
# pykep comes from conda-forge. Without micromamba, its row is skipped.
bench:
	$(PYTHON) -m venv build/bench
	rm -rf build/lib
	$(BENCH)/python $(INSTALL) ".[bench]"
	$(PYTHON) -m venv build/asset
	$(ASSET)/python $(INSTALL) ".[bench-asset]"
	-test -d $(PYKEP) || micromamba create --yes --quiet --prefix $(abspath $(PYKEP)) --channel conda-forge pykep=2.6.4
	ASSET_PYTHON=$(abspath $(ASSET))/python PYKEP_PYTHON=$(abspath $(PYKEP))/bin/python \
		$(BENCH)/python -m benchmarks $(ONLY)

check-wheel: .venv/pyvenv.cfg
	$(BIN)/python .ci/check_wheel.py

# The tests, on the oldest version of each dependency that pyproject.toml allows
test-lowest:
	$(PYTHON) -m venv --clear build/lowest
	sed -nE 's/^(    |plot = \[)"([a-z0-9-]+)>=([0-9.]+)".*/\2==\3/p' pyproject.toml > build/lowest.txt
	$(LOWEST)/python $(INSTALL) --constraint build/lowest.txt --editable ".[dev]"
	$(LOWEST)/python -m pytest

clean:
	rm -rf .venv build *.egg-info

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/has-%: pyproject.toml .venv/pyvenv.cfg
	$(BIN)/python $(INSTALL) --editable ".[$*]"
	@touch $@
