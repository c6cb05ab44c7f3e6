PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
JAVA_SOURCES := $(shell find agent/src bytecode/bridge/src -type f) $(wildcard pom.xml */pom.xml bytecode/*/pom.xml)
JARS := build/.jars
# The tests of one file share their fixtures, so they stay in one process.
PARALLEL_PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

.PHONY: install test-tools demo test test-slow test-suites test-linking test-differential lint format bench bench-agent bench-callgraph bench-extant bench-dashboard bench-scaling bench-effects bench-loads bench-loops

install: $(INSTALLED) $(JARS)

$(INSTALLED): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@mkdir -p build && touch $@ $(JARS)

$(JARS): $(JAVA_SOURCES) | $(INSTALLED)
	mvn --batch-mode --quiet package
	@mkdir -p build && touch $@

demo: install
	PATH="$(CURDIR)/$(BIN):$$PATH" examples/plugins/demo.sh

test-tools:
	tests/dashboard/install-tools.sh

test: install test-tools
	$(PARALLEL_PYTEST) -m 'not slow and not alone'
	$(BIN)/pytest -m 'not slow and alone'

test-slow: install test-tools
	$(PARALLEL_PYTEST) -m 'slow and not alone'
	$(BIN)/pytest -m 'slow and alone'

test-suites: install
	$(BIN)/python -m benchmarks suites

test-linking: install
	$(BIN)/python -m benchmarks linking

test-differential: install
	$(BIN)/python -m tests.differential run --jobs 2
	$(BIN)/python -m tests.differential run --jobs 2 --loads --programs 300
	$(BIN)/python -m tests.differential removals

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	mvn --batch-mode --quiet --non-recursive spotless:check

format: install
	$(BIN)/ruff check --fix-only --quiet .
	$(BIN)/ruff format --quiet .
	mvn --batch-mode --quiet --non-recursive spotless:apply

bench: install
	$(BIN)/python -m benchmarks speed $(BENCH_OPTIONS)

bench-agent: install
	$(BIN)/python -m benchmarks agent $(BENCH_OPTIONS)

bench-callgraph: install
	$(BIN)/python -m benchmarks callgraph $(BENCH_OPTIONS)

bench-extant: install
	$(BIN)/python -m benchmarks extant $(BENCH_OPTIONS)

bench-dashboard: install
	$(BIN)/python -m benchmarks dashboard $(BENCH_OPTIONS)

bench-scaling: install
	$(BIN)/python -m benchmarks scaling $(BENCH_OPTIONS)

bench-effects: install
	$(BIN)/python -m benchmarks effects $(BENCH_OPTIONS)

bench-loads: install
	$(BIN)/python -m benchmarks loads $(BENCH_OPTIONS)

bench-loops: install
	$(BIN)/python -m benchmarks loops $(BENCH_OPTIONS)
