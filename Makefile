# Needs Python 3.11 or later and Rust. Everything else is installed into .venv.
PYTHON ?= python3
# What the tests run: `install` for the checkout, or `install-wheel` for the package as released.
PACKAGE ?= install
BIN := $(CURDIR)/.venv/bin
INSTALL := $(BIN)/uv pip install --quiet --constraint $(CURDIR)/requirements.lock
RELEASED := $(wildcard ../shared/released/program.py ../shared/released/stored.py)
export PATH := $(BIN):$(PATH)
export VIRTUAL_ENV := $(CURDIR)/.venv
export PYO3_PYTHON := $(BIN)/python

.PHONY: demo install wheel install-wheel dev lock format lint lint-python lint-rust
.PHONY: test test-python test-rust test-released test-wheel

demo: install
	test -d build/demo/department || $(BIN)/slotwise example build/demo/department
	$(BIN)/slotwise solve build/demo/department --time-limit 5 -o build/demo/timetable.html
	@echo "Open build/demo/timetable.html in a browser."

# Editable, and a release build: run it again after changing the Rust code.
install: $(BIN)/uv
	$(INSTALL) maturin
	$(INSTALL) --no-build-isolation --reinstall-package slotwise --editable .

# An sdist, and a wheel built from it. On Linux, zig links it against glibc 2.17.
wheel: $(BIN)/uv
	rm -rf dist
	$(INSTALL) --group wheel
	$(BIN)/maturin build --release --locked --quiet --sdist --out dist \
		$(if $(filter Linux,$(shell uname)),--zig --compatibility manylinux2014)

install-wheel: wheel
	$(INSTALL) --reinstall-package slotwise dist/*.whl

dev: $(PACKAGE)
	$(INSTALL) --group dev --all-extras --requirement pyproject.toml

test: test-python test-rust test-released

test-python: dev
	$(BIN)/pytest --quiet --numprocesses auto --dist worksteal tests benches/micro/test_agreement.py

test-rust:
	cargo test --locked --quiet --workspace --exclude slotwise-bindings

# Programs written against the first release, if they lie beside the checkout.
test-released: dev
	for program in $(RELEASED); do $(BIN)/python $$program || exit 1; done

# Solves the example with the wheel and its dependencies alone, outside the checkout.
test-wheel: wheel
	away=$$(mktemp -d) && trap 'rm -rf $$away' EXIT && cd $$away && \
	$(BIN)/uv venv --quiet --python $(BIN)/python env && \
	$(INSTALL) --python env $(CURDIR)/dist/*.whl && \
	env/bin/slotwise example department && \
	env/bin/slotwise solve department --time-limit 3 -o week.html -o week.xlsx -o week.csv && \
	env/bin/slotwise check department week.csv

lint: lint-python lint-rust

lint-python: dev
	$(BIN)/ruff format --check
	$(BIN)/ruff check
	$(BIN)/mypy
	$(BIN)/python -m mypy.stubtest slotwise._core

lint-rust: $(BIN)/uv
	cargo fmt --check
	cargo clippy --locked --quiet --workspace --all-targets -- -D warnings

format: dev
	cargo fmt
	$(BIN)/ruff format

lock: $(BIN)/uv
	$(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 \
		--all-extras --group dev --group wheel --no-annotate --no-header --output-file requirements.lock

$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet uv
