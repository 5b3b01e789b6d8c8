# Every target sets up what it needs, in .venv.
PYTHON ?= python3
BENCH ?= bisection
VENV := .venv
BIN := $(CURDIR)/$(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
NATIVE := $(shell find native -name '*.[ch]pp')
SANITIZERS := -Og -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS
export PATH := $(BIN):$(PATH)

.PHONY: install demo test lint format sanitize wheel docs bench clean

# An editable install is not byte-compiled, and where Python may not cache, each start would do it.
install: $(VENV)/installed
	@$(BIN)/python -m compileall -q src

demo: install
	mkdir -p build
	$(BIN)/python examples/make_network.py build/roads.csv build/towns.csv
	$(BIN)/evencut bisect build/roads.csv --output build/parts.csv \
	    --plot build/cut.png --coordinates build/towns.csv
	$(BIN)/evencut verify build/roads.csv build/parts.csv

test: install $(VENV)/group-test
	$(BIN)/python -m pytest $(ARGS)

lint: install $(VENV)/group-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy --strict src
	$(BIN)/clang-format --dry-run --Werror $(NATIVE)

format: $(VENV)/group-lint
	$(BIN)/ruff check --fix-only --quiet .
	$(BIN)/ruff format .
	$(BIN)/clang-format -i $(NATIVE)

sanitize: $(VENV)/group-build
	$(BIN)/cmake -S . -B build/sanitize -G Ninja -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS="$(SANITIZERS)"
	$(BIN)/cmake --build build/sanitize
	build/sanitize/native_tests

wheel: $(VENV)/installed
	.ci/check-wheel $(BIN)/python

docs: $(VENV)/group-docs
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build

bench: install $(VENV)/group-bench
	$(BIN)/python -m benchmarks.$(BENCH) $(ARGS)

clean:
	rm -rf build $(VENV)

# Dependency groups need pip 25.1.
$(VENV)/created:
	$(PYTHON) -m venv $(VENV)
	$(PIP) 'pip>=25.1'
	touch $@

$(VENV)/group-%: pyproject.toml $(VENV)/created
	$(PIP) --group $*
	touch $@

$(VENV)/installed: $(VENV)/group-build CMakeLists.txt $(filter-out native/tests/%,$(NATIVE))
	$(PIP) --no-build-isolation --config-settings build-dir=build/editable --editable '.[plot]'
	touch $@
