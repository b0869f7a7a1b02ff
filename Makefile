PYTHON ?= python3
CORES ?= 8
DATASETS ?= 1000
RELEASE ?= cc42769
# The markers of the tests that `make test` runs. Empty, it runs them all.
SELECT = not thorough
# Where Python may not write its bytecode, every job would otherwise compile the libraries.
export UV_COMPILE_BYTECODE ?= 1
BIN := .venv/bin
install = $(BIN)/uv pip install --quiet --python $(BIN)/python --constraint requirements.lock $(1) \
	|| $(BIN)/python -m pip install --quiet --constraint requirements.lock $(1)

.PHONY: all examples verify test test-all test-lowest lint docs benchmark benchmark-workflow benchmark-release benchmark-otis lock

all: .venv/installed
	$(BIN)/snakemake --cores $(CORES)

examples: .venv/installed
	$(BIN)/snakemake --cores $(CORES) examples

verify: .venv/installed
	$(BIN)/snakemake --cores $(CORES) verify

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses auto --dist loadgroup -m "$(SELECT)"

test-all: SELECT =
test-all: test

# The oldest releases that pyproject.toml allows, in an environment of their own.
test-lowest: .venv/installed
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv/lowest
	$(BIN)/uv pip install --quiet --python .venv/lowest/bin/python --resolution lowest-direct --editable ".[clear-sky,r]"
	$(BIN)/uv pip install --quiet --python .venv/lowest/bin/python compliance-checker hypothesis playwright pytest pytest-xdist
	.venv/lowest/bin/pytest --numprocesses auto tests/test_api.py tests/test_stored.py tests/readers tests/otis

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow/rules
	@# The rules run in Snakemake's own environment, so the lint that asks each for one is passed over.
	! $(BIN)/snakemake --lint 2>&1 | grep '^ *\* ' | grep -v 'conda environment or container'

# Any warning, such as a broken link, is an error. Sphinx only repeats them in a fresh build.
docs: .venv/installed-dev
	$(BIN)/sphinx-build --quiet --fresh-env --fail-on-warning docs docs/_build

benchmark: .venv/installed-dev
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/accuracy.py
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/moment_intervals.py
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/tails.py
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/faults.py --seed 8231
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/forecasts.py
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/uptake.py
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/chemographs.py
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/loads.py
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/sizing.py
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/field_days.py
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/speed.py
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/sediment_fit.py
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/pore_water.py 4711

benchmark-workflow: .venv/installed-dev
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/whole_runs.py $(DATASETS)

benchmark-release: .venv/installed-dev
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/against_release.py $(RELEASE)

benchmark-otis: .venv/installed-dev
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/against_otis.py "$(OTIS)" "$(OTIS_P)"

# The result is a plain list that pip and conda read too.
lock: .venv/installed
	$(BIN)/uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock

.venv/installed: requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("wetfate needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	@# uv takes a quarter of pip's time, but does not read pip's settings, such as a site's mirror.
	$(BIN)/python -m pip install --quiet --constraint requirements.lock uv
	$(call install,--editable .)
	$(BIN)/python -m compileall -q workflow/wetfate
	touch $@

.venv/installed-dev: .venv/installed
	$(call install,--requirement requirements.lock)
	touch $@
