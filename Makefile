PYTHON ?= python3
BIN := .venv/bin

.DELETE_ON_ERROR:
.PHONY: run test test-slow test-long test-postgres bench drill lint pins

# Options for `ratedesk serve`, as in: make run ARGS="--port 8001"
run: .venv/base.installed
	$(BIN)/python -m ratedesk serve --demo $(ARGS)

SHARED := -n auto --maxprocesses 4 --dist loadgroup

test: .venv/dev.installed
	$(BIN)/pytest $(SHARED) -m "not slow"

# With these, CI would pass 15 minutes on a slow host. Other tests cover most of their ground.
LONG := by_keyboard_alone or upload_to_approved_rates or the_benchmark_runs or in_the_offline_docs \
	or runs_a_season_alone or in_each_page_setup

# Browsers, real servers and every route for every role. They often wait, so three run at once.
test-slow: .venv/dev.installed
	$(BIN)/pytest -n 3 --dist loadgroup --no-loadscope-reorder -m slow -k "not ($(LONG))"

test-long: .venv/dev.installed
	$(BIN)/pytest $(SHARED) -m slow -k "$(LONG)"

# The tests of locks, raw SQL and search. ARGS="tests/filings tests/reviews" runs all of the application's.
ON_POSTGRES := $(shell grep -rl --include='test_*.py' 'mark.postgres' tests 2>/dev/null) \
	tests/filings/test_tokens.py tests/reviews/test_quotes.py
test-postgres: .venv/dev.installed
	$(BIN)/python -m tests.support.with_postgres -m "postgres or not slow" $(or $(ARGS),$(ON_POSTGRES))

# The speed targets: see docs/performance.md. ARGS="engine" runs one part.
bench: .venv/dev.installed
	$(BIN)/python -m benchmarks $(ARGS)

# Uploads while it breaks things: see docs/deployment.md. ARGS="--short" is quicker.
drill: .venv/dev.installed
	$(BIN)/python -m tests.drill $(ARGS)

lint: .venv/dev.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/djlint templates --lint
	$(BIN)/mypy
	$(BIN)/lint-imports

# Needs uv.
PIN := uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate
pins:
	$(PIN) --extra s3 pyproject.toml -o requirements/base.txt
	$(PIN) --all-extras -c requirements/base.txt pyproject.toml -o requirements/dev.txt

.venv/created:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed. Name one with PYTHON=.")'
	$(PYTHON) -m venv --clear .venv
	@touch $@

# An install that was cut short may have left half a package, which pip would take for whole.
.venv/%.installed: requirements/%.txt .venv/created
	@echo "Installing dependencies. This takes a minute or two, once."
	@again=$$(test ! -e $@.begun || echo --ignore-installed) && touch $@.begun && \
		$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps $$again -r $<
	@rm $@.begun
	@touch $@
