PYTHON ?= python3
BIN := .venv/bin
BUNDLES := twoec/drawing/player/bundles
# pip has --prefer-binary because the newest numba has no wheel for an Intel Mac, and would need LLVM to build.

.PHONY: run test kernels test-install test-oldest lint bundles bench

run: .venv/installed
	$(BIN)/twoec app $(ARGS)

# The kernels are compiled first, so that the workers do not each compile them.
test: kernels
	$(BIN)/pytest -n 2 --dist worksteal $(ARGS)

kernels: .venv/installed-dev
	$(BIN)/python -m twoec.warmup

# Builds a wheel, installs it in a new environment, and uses it from another folder.
test-install: .venv/installed-dev
	TWOEC_INSTALL=$${TWOEC_INSTALL:-wheel} $(BIN)/pytest tests/browser/test_after_installing.py $(ARGS)

# The same tests, on the oldest version of each library that requirements.txt allows.
test-oldest: $(BIN)/pip
	$(PYTHON) -m venv --clear .venv/oldest
	sed 's/>=/==/' requirements.txt > .venv/oldest/versions.txt
	.venv/oldest/bin/pip install --quiet --prefer-binary --constraint .venv/oldest/versions.txt --editable ".[dev]"
	export NUMBA_CACHE_DIR=$$PWD/.venv/oldest/kernels; \
	.venv/oldest/bin/python -m twoec.warmup && .venv/oldest/bin/pytest -n 2 --dist worksteal $(ARGS)

lint: .venv/installed-dev node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npm run --silent lint
	rm -rf build/bundles && npm run --silent bundle -- --outdir=build/bundles
	@diff -rq build/bundles $(BUNDLES) || { echo "The bundles are stale. Run: make bundles"; exit 1; }

# The bundles are committed, so that running twoec needs no Node.
bundles: node_modules/.package-lock.json
	npm run --silent bundle -- --outdir=$(BUNDLES)

bench: .venv/installed-dev
	$(BIN)/twoec bench $(ARGS)

# Only the checks and the bundler need Node.
node_modules/.package-lock.json: package.json package-lock.json
	npm ci --silent --no-audit --no-fund

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --prefer-binary --editable .
	touch $@

.venv/installed-dev: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --prefer-binary --editable ".[dev]"
	touch $@ .venv/installed
