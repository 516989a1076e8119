PYTHON ?= python3
BIN := .venv/bin
FOLDERS := support game checker files opt algorithms adversary play experiments cli
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: reproduce test test-lowest lint benchmark notebooks install

reproduce: .venv/run
	$(BIN)/partlab reproduce $(ARGS)

# The tests start hundreds of processes, which should not each compile the source.
test: install
	@$(BIN)/python -m compileall -q api $(FOLDERS)
	$(BIN)/pytest -q -n auto --dist worksteal -rfEs $(ARGS)

# The same tests with each dependency, Dask included, at the lowest version that we declare.
# nearest-initial's recorded games are left out, because an older HiGHS breaks their ties otherwise.
test-lowest:
	$(PYTHON) -m venv --clear build/lowest
	$(PYTHON) -c 'import tomllib; p = tomllib.load(open("pyproject.toml", "rb"))["project"]; \
	print("\n".join(p["dependencies"] + p["optional-dependencies"]["dask"]).replace(">=", "=="))' \
	> build/lowest/pins.txt
	build/lowest/bin/python -m pip install --quiet --disable-pip-version-check \
	-c build/lowest/pins.txt -e '.[dev]'
	build/lowest/bin/pytest -q -n auto -k 'not (as_released and nearest-initial)' $(ARGS)

# mypy cannot follow an editable install, so it gets the installed layout as a tree of links.
lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@rm -rf build/typed && mkdir -p build/typed/partlab
	@for path in $(wildcard api/*.py) $(FOLDERS); do ln -s ../../../$$path build/typed/partlab; done
	MYPYPATH=build/typed $(BIN)/mypy -p partlab

benchmark: .venv/run
	$(BIN)/python benchmarks/run.py $(ARGS)

# Runs the notebooks, or those in ARGS, and stores their outputs in them.
notebooks: install
	$(BIN)/python notebooks/refresh.py $(ARGS)

install: .venv/dev

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "partlab needs Python 3.11 or later: run make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/run: pyproject.toml | $(BIN)/pip
	$(INSTALL) -e .
	@touch $@

.venv/dev: pyproject.toml | $(BIN)/pip
	$(INSTALL) -e '.[dev]'
	@touch $@ .venv/run
