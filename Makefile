PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo test lint

demo: .venv/.package
	@$(BIN)/motjuste select --why < examples/demo.fr.txt

test: .venv/.test .venv/.kenlm
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: .venv/.test .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/.package: pyproject.toml
	$(PYTHON) -m venv .venv
	$(INSTALL) -e .
	@touch $@

.venv/.test: .venv/.package tests/pipelines.txt
	$(INSTALL) -e '.[test,spacy,ja,zh,web,cluster,encoder]' -r tests/pipelines.txt
	@touch $@

# kenlm is built from source. Without a compiler, the test against it is skipped.
.venv/.kenlm: .venv/.test
	-$(INSTALL) kenlm
	@touch $@

.venv/.lint: .venv/.package
	$(INSTALL) -e '.[lint]'
	@touch $@
