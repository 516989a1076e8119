PYTHON ?= python3
BIN := .venv/bin
SOURCES := $(sort $(shell find api game opt algorithms adversary experiments cli -type f -not -name '*.pyc'))
# A strict editable install links each file, so it is redone whenever the list of files changes.
STAMP := $(firstword $(shell echo $(SOURCES) | cksum))
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --config-settings editable_mode=strict

.PHONY: reproduce test lint benchmark install

reproduce: .venv/run-$(STAMP)
	$(BIN)/partlab reproduce $(ARGS)

test: install
	$(BIN)/pytest -q -n auto $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy -p partlab

benchmark: .venv/run-$(STAMP)
	$(BIN)/python benchmarks/run.py $(ARGS)

install: .venv/dev-$(STAMP)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "partlab needs Python 3.11 or later: run make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/run-$(STAMP): pyproject.toml | $(BIN)/pip
	$(INSTALL) -e .
	@rm -f .venv/run-* .venv/dev-* && touch $@

.venv/dev-$(STAMP): pyproject.toml | $(BIN)/pip
	$(INSTALL) -e '.[dev]'
	@rm -f .venv/run-* .venv/dev-* && touch $@ .venv/run-$(STAMP)
