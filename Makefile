PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet $(PIP_FLAGS) --constraint requirements.lock --editable
PYTEST := $(BIN)/pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder

.PHONY: install run test test-slow lint openapi lock

install: .venv/.dev

run: .venv/.service
	$(BIN)/salmoncast serve --demo --port $(PORT)

test: .venv/.dev
	$(PYTEST) -m "not slow"

test-slow: .venv/.dev
	$(PYTEST) -m slow

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32
	$(BIN)/mypy --platform darwin
	$(BIN)/lint-imports

openapi: .venv/.dev
	$(BIN)/python -m salmoncast.api.app > docs/openapi.json
	$(BIN)/python -m tests.domain.notices_page > docs/notices.md

# The last NumPy, SciPy and ContourPy for Python 3.11 have no wheels for 3.15, so there their pins are lifted.
lock:
	rm -rf .venv
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	$(BIN)/pip list --format freeze --exclude salmoncast --exclude pip --exclude setuptools \
	  | sed -E 's/^(contourpy|numpy|scipy)==.*/&; python_version < "3.15"/' > requirements.lock

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Salmoncast needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.service: pyproject.toml requirements.lock | $(BIN)/python
	@echo "Installing into .venv. This takes a minute or two, once."
	$(INSTALL) '.[postgres,mysql,celery]'
	@$(BIN)/python -m compileall -q service
	@touch $@

.venv/.dev: pyproject.toml requirements.lock | $(BIN)/python
	@echo "Installing into .venv, with the test tools. This takes a few minutes, once."
	$(INSTALL) '.[dev]'
	@$(BIN)/python -m compileall -q service
	@touch .venv/.service $@
