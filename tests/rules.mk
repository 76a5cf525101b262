# Tests, linters, benchmarks and the fuzzer. docs/development.md says what each target is for.

SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c tests/interpreter/*.c))
UNITS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/unit/*.c))
TOOLS := $(BUILD)/tests/generate $(BUILD)/tests/judge $(BUILD)/tests/race $(BUILD)/tests/optimum
ALL_C := $(ALL_SOURCES) $(wildcard tests/*/*.c)
FORMATTED := $(ALL_C) $(wildcard src/*/*.h tests/*/*.h tests/*/*.cpp) $(wildcard tests/engines/compiled/*.[ch]*)
SCRIPTS := $(wildcard .ci/run) tools/setup tools/hook tools/includers tools/included-charts tools/test-commit tools/deb tools/sources tools/notices tools/completion.bash tests/distcheck
PYTHON_IN_TESTS = PYTHONPATH=tests PYTHONDONTWRITEBYTECODE=1 $(PYTHON)
BLACK = $(PYTHON) -m black --line-length 110 tests
PRETTIER = $(BUILD)/types/node_modules/.bin/prettier --print-width 110 --log-level warn
FORMATTED_FOR_WEB := $(wildcard web/*.js web/*.css) $(wildcard src/page/*.js)
RUN_PYTHON = BUILD=$(BUILD) $(PYTHON_IN_TESTS)
SANITIZERS := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -DARENA_SEPARATE
# The analyser's default effort for each function would take a third of CI's time. `make lint ANALYSIS_DEPTH=` has it.
ANALYSIS_DEPTH ?= -Xclang -analyzer-config -Xclang max-nodes=30000
FUZZ_SECONDS ?= 1200
JOBS := $(shell getconf _NPROCESSORS_ONLN)

.PHONY: check check-unit check-cli check-hook check-sanitizers check-rules check-corpus check-engines check-browser check-mermaid check-editors check-static check-npm check-workbench check-format check-types lint format coverage bench figures optimum fuzz
.SECONDARY: $(SUPPORT) $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/tools/*.c))

$(BUILD)/tests/%.o: tests/%.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(call SAY,CC,$<)$(COMPILE) -Itests -Wall -Wextra -MMD -MP -c -o $@ $<

$(BUILD)/tests/units: $(UNITS) $(SUPPORT) $(CORE)
	$(call SAY,LINK,$@)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS) $(shell $(PKG_CONFIG) --libs check)

$(TOOLS) $(BUILD)/tests/fuzz: $(BUILD)/tests/%: $(BUILD)/tests/tools/%.o $(SUPPORT) $(CORE)
	$(call SAY,LINK,$@)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

$(BUILD)/tests/faults.so: tests/tools/faults.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(call SAY,CC,$<)$(CC) -D_GNU_SOURCE -shared -fPIC -o $@ $< -ldl

CLI_NEEDS := $(PROGRAM) $(BUILD)/tests/generate $(BUILD)/tests/judge $(BUILD)/tests/faults.so

# The two run side by side, with or without -j.
check: $(BUILD)/tests/units $(CLI_NEEDS)
	$< & $(RUN_PYTHON) tests/cli/run.py; status=$$?; wait $$! && exit $$status

check-unit: $(BUILD)/tests/units
	$<

check-cli: $(CLI_NEEDS)
	$(RUN_PYTHON) tests/cli/run.py

check-hook: $(PROGRAM)
	TRUE_BUILD=1 $(RUN_PYTHON) tests/cli/run.py test_the_wrapper

check-sanitizers:
	SANITIZED=1 SEED_PERCENT=4 $(MAKE) BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZERS)' check

# This build also uses the stand-ins of base/compiler.h, and holds the source to ISO C11.
check-rules:
	$(MAKE) BUILD=$(BUILD)/rules CFLAGS='-O0 -DSWITCHABLE_RULES -DPLAIN_C -pedantic-errors' all
	BUILD=$(BUILD)/rules $(PYTHON_IN_TESTS) tests/check_rules.py

check-corpus: $(PROGRAM) $(BUILD)/tests/judge
	$(RUN_PYTHON) tests/corpus.py
	$(RUN_PYTHON) tests/corpus_steering.py
	$(RUN_PYTHON) tests/corpus_renaming.py
	$(RUN_PYTHON) tests/corpus_drawings.py
	$(RUN_PYTHON) tests/corpus_sheets.py
	$(RUN_PYTHON) tests/corpus_merging.py
	$(RUN_PYTHON) tests/corpus_covering.py

$(BUILD)/tests/qt_driver: tests/engines/qt_driver.cpp $(BUILD)/flags
	tools/setup engines
	@mkdir -p $(@D)
	$(CXX) $$(tools/setup --qt-flags) -O1 -o $@ $< -lQt6Scxml -lQt6Core

$(BUILD)/scion/node_modules: tests/engines/package.json tests/engines/package-lock.json
	tools/setup engines
	mkdir -p $(@D) && cp $^ $(@D)
	cd $(@D) && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error && touch node_modules

check-engines: $(PROGRAM) $(BUILD)/tests/generate $(BUILD)/tests/qt_driver $(BUILD)/scion/node_modules
	$(RUN_PYTHON) tests/engines/compare.py $(ENGINE_CHECKS)

$(BUILD)/elk/node_modules: tests/measure/package.json
$(BUILD)/mermaid/node_modules: tests/mermaid/package.json
$(BUILD)/mermaids/node_modules: tests/mermaid/others/package.json
$(BUILD)/types/node_modules: tests/types/package.json
$(BUILD)/elk/node_modules $(BUILD)/mermaid/node_modules $(BUILD)/mermaids/node_modules $(BUILD)/types/node_modules:
	tools/setup engines
	mkdir -p $(@D) && cp $^ $(@D)
	cd $(@D) && npm install --ignore-scripts --no-audit --no-fund --loglevel=error && touch node_modules

check-browser: $(PROGRAM) $(BUILD)/mermaid/node_modules
	tools/setup browser
	$(RUN_PYTHON) tests/browser.py
	$(RUN_PYTHON) tests/mermaid_check.py

# Which Mermaid is the newest changes without us, so that is looked up each time.
check-mermaid: $(PROGRAM) $(BUILD)/mermaid/node_modules $(BUILD)/mermaids/node_modules
	tools/setup browser
	cd $(BUILD)/mermaids && npm update --ignore-scripts --no-audit --no-fund --loglevel=error
	EVERY_MERMAID=1 $(RUN_PYTHON) tests/mermaid_check.py

check-static: $(CLI_NEEDS) static
	for tests in portable cli/run; do PROGRAM=$(abspath $(STATIC))/$(NAME) $(RUN_PYTHON) tests/$$tests.py || exit; done

# Node takes a tenth of a second to start, so the generated charts are few. NPM_TESTS may name some of the tests.
check-npm: $(CLI_NEEDS) $(NPM_PACKAGE)
	place=$$(mktemp -d) && trap 'rm -rf "$$place"' EXIT && export PROGRAM="$$place/node_modules/.bin/$(NAME)" && \
	npm install --prefix "$$place" --offline --no-audit --no-fund --loglevel=error $(abspath $(NPM_PACKAGE)) && \
	$(RUN_PYTHON) tests/portable.py && SEED_PERCENT=4 $(RUN_PYTHON) tests/cli/run.py $(NPM_TESTS)

check-workbench: $(PROGRAM) $(BUILD)/tests/generate $(BUILD)/workbench.html
	tools/setup browser
	$(RUN_PYTHON) tests/workbench.py

check-editors: $(PROGRAM)
	tools/setup editors
	$(RUN_PYTHON) tests/editors.py

format: $(BUILD)/types/node_modules
	@clang-format -i $(FORMATTED)
	@$(BLACK) --quiet
	@$(PRETTIER) --write $(FORMATTED_FOR_WEB)

check-format: $(BUILD)/types/node_modules
	clang-format --dry-run --Werror $(FORMATTED)
	$(BLACK) --check --quiet --diff
	$(PRETTIER) --check $(FORMATTED_FOR_WEB)

check-types: $(EMBEDDED)
	$(COMPILE) $(WARNINGS) -Werror -fsyntax-only $(ALL_SOURCES)

CHECK_SCRIPTS = tsc --allowJs --checkJs --strict --noUnusedLocals --noEmit --target es2022 --skipLibCheck
lint: $(EMBEDDED) $(BUILD)/types/node_modules
	tools/setup lint engines
	printf '%s\n' $(ALL_C) | xargs -P $(JOBS) -I{} clang-tidy --quiet {} -- $(BASE_FLAGS) -Itests -fno-caret-diagnostics $(ANALYSIS_DEPTH)
	clang-tidy --quiet tests/engines/qt_driver.cpp -- $$(tools/setup --qt-flags) -fno-caret-diagnostics
	shellcheck $(SCRIPTS)
	$(PYTHON) -m pyflakes tests
	$(CHECK_SCRIPTS) src/page/*.js
	$(CHECK_SCRIPTS) --moduleResolution node --typeRoots $(BUILD)/types/node_modules/@types $(filter-out web/imports.js,$(wildcard web/*.js))

# Child processes end with _exit, which writes no counts. So here that is exit.
coverage:
	tools/setup coverage
	$(MAKE) BUILD=$(BUILD)/coverage CFLAGS='-O0 --coverage -D_exit=exit' SEED_PERCENT=10 SANITIZED=1 check
	gcovr --filter src/ --print-summary --output $(BUILD)/coverage/report.txt $(BUILD)/coverage

bench: $(PROGRAM) $(TOOLS) $(BUILD)/tests/qt_driver $(BUILD)/workbench.html
	tools/setup bench browser
	$(RUN_PYTHON) tests/bench.py

figures: $(PROGRAM) $(BUILD)/elk/node_modules
	$(RUN_PYTHON) tests/measure/pays.py $(PROGRAM) --readable
	$(RUN_PYTHON) tests/measure/recovery.py $(PROGRAM) --readable --width=8
	NODE_PATH=$(abspath $(BUILD))/elk/node_modules $(RUN_PYTHON) tests/measure/tangle.py $(PROGRAM)

optimum: $(BUILD)/tests/optimum
	$<

fuzz: $(BUILD)/tests/generate
	tools/setup fuzz
	$(MAKE) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(SANITIZERS) -fsanitize=fuzzer-no-link' LDFLAGS=-fsanitize=fuzzer $(BUILD)/fuzz/tests/fuzz
	mkdir -p $(BUILD)/fuzz/seeds
	for seed in $$(seq 40); do $< $$seed parallel wild >$(BUILD)/fuzz/seeds/generated-$$seed; done
	$(BUILD)/fuzz/tests/fuzz -max_total_time=$(FUZZ_SECONDS) -max_len=8192 -timeout=20 -dict=tests/tools/fuzz.dict \
	    -artifact_prefix=$(BUILD)/fuzz/ $(BUILD)/fuzz/seeds samples tests/hazards tests/regressions

-include $(wildcard $(BUILD)/tests/*/*.d)
