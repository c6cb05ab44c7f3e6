PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
JAVA_SOURCES := $(shell find agent/src bytecode/bridge/src -type f) $(wildcard pom.xml */pom.xml bytecode/*/pom.xml)
JARS := build/.jars

.PHONY: install demo test test-slow lint format bench bench-agent bench-callgraph bench-extant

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

test: install
	$(BIN)/pytest

test-slow: install
	$(BIN)/pytest -m slow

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
	$(BIN)/python -m benchmarks $(BENCH_OPTIONS)

bench-agent: install
	$(BIN)/python -m benchmarks.agent $(BENCH_OPTIONS)

bench-callgraph: install
	$(BIN)/python -m benchmarks.callgraph $(BENCH_OPTIONS)

bench-extant: install
	$(BIN)/python -m benchmarks.extant $(BENCH_OPTIONS)
