# Needs Python 3.11 or later and Rust. Everything else is installed into .venv.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
INSTALL := $(BIN)/uv pip install --quiet --python $(BIN)/python
export PYO3_PYTHON := $(BIN)/python

.PHONY: demo test test-python test-rust lint lint-python lint-rust format install dev lock

demo: install
	test -d build/demo/department || $(BIN)/slotwise example build/demo/department
	$(BIN)/slotwise solve build/demo/department --time-limit 5 -o build/demo/timetable.html
	@echo "Open build/demo/timetable.html in a browser."

test: test-python test-rust
lint: lint-python lint-rust

test-python: dev
	$(BIN)/pytest tests benches/micro/test_agreement.py

test-rust:
	cargo test --locked --quiet --package slotwise-core

lint-python: dev
	$(BIN)/ruff format --check
	$(BIN)/ruff check
	$(BIN)/mypy
	$(BIN)/python -m mypy.stubtest slotwise._core

lint-rust: $(BIN)/uv
	cargo fmt --check
	cargo clippy --locked --quiet --all-targets -- -D warnings

format: dev
	cargo fmt
	$(BIN)/ruff format

# Editable, and a release build: run it again after changing the Rust code.
install: $(BIN)/uv
	$(INSTALL) --constraint requirements.lock maturin --requirement pyproject.toml
	VIRTUAL_ENV=$(CURDIR)/.venv PATH="$(BIN):$$PATH" maturin develop --release --locked --uv --quiet

dev: install
	$(INSTALL) --requirement requirements.lock

lock: $(BIN)/uv
	$(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 \
		--all-extras --group dev --no-annotate --no-header --output-file requirements.lock

$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet uv
