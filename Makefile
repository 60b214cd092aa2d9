PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# Compiling MLflow anew at every start would double the time of each command.
unexport PYTHONDONTWRITEBYTECODE

# uv is quicker; pip is the fallback where only pip knows the way to a package index.
install = $(BIN)/uv pip install --quiet --python $(1)/bin/python $(2) \
	|| $(1)/bin/python -m pip install --quiet $(2)

.PHONY: run ui test lint bench

run: $(VENV)/.run
	$(BIN)/windlab study=compare site=sand_point
	@echo "Here that is: make ui"

ui: $(VENV)/.run
	$(BIN)/windlab ui

test: $(VENV)/.test
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.run .venv-mealpy
	$(call install,$(VENV),fitter)
	$(BIN)/python benchmarks/fits.py .venv-mealpy/bin/python
	$(BIN)/uv pip install --quiet --no-deps --target $(VENV)/merra brightwind==2.7.0
	$(BIN)/python benchmarks/long_term.py $(VENV)/merra
	for name in formulas reading optima inference tuning sweeps; do $(BIN)/python benchmarks/$$name.py || exit; done

$(BIN)/uv:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet uv

$(VENV)/.run: pyproject.toml | $(BIN)/uv
	$(call install,$(VENV),-e .)
	@touch $@

$(VENV)/.test $(VENV)/.lint: $(VENV)/.%: pyproject.toml | $(BIN)/uv
	$(call install,$(VENV),-e ".[$*]")
	@touch $@

# mealpy pins an old numpy, so it gets an environment of its own.
.venv-mealpy: | $(BIN)/uv
	$(PYTHON) -m venv $@
	$(call install,$@,mealpy)
