# The tests and the linters.

PACKAGES += bats python3 samtools bcftools tabix zstd xz-utils bzip2 strace graphviz quicktree parallel mandoc \
	qemu-user clang libclang-rt-dev clang-tidy clang-format shellcheck flake8 mypy

# Programs that only the tests use.
TEST_TOOLS = $(patsubst t/tools/%.c,$(BUILD)/test-bin/%,$(wildcard t/tools/*.c))
TESTS ?= $(sort $(wildcard t/*.bats))
SANITIZE = -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: check quick test-programs sanitized-programs lint lint-layout lint-scripts format

$(BUILD)/test-bin/%: $(BUILD)/obj/t/tools/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBRARIES)

test-programs: all $(TEST_TOOLS)

# By the fuzzers' compiler, since gcc's sanitizer passes some of what would stop them on their seeds.
sanitized-programs:
	@$(MAKE) BUILD=$(BUILD)/sanitized CC=clang CFLAGS='$(SANITIZE)' test-programs

# CHECK_BUILDS names the further targets that the tests need built.
check: | $(filter deps,$(MAKECMDGOALS))
	@$(MAKE) -s -j$(JOBS) test-programs sanitized-programs $(CHECK_BUILDS)
	@t/run $(BUILD) $(BUILD)/sanitized -- $(TESTS)

quick: | $(filter deps,$(MAKECMDGOALS))
	@$(MAKE) -s -j$(JOBS) test-programs $(filter-out thread-%,$(CHECK_BUILDS))
	@t/run $(BUILD) -- $(filter-out t/threads.bats,$(TESTS))

C_FILES = $(sort $(wildcard cmd/*.c lib/*/*.[ch] lib/engine/*/*.[ch] t/*/*.[ch]))
OTHER_FILES = $(shell find .ci t contrib -type f ! -path '*/data/*' ! -name '*.pyc' | sort)
SHELL_FILES = $(shell grep -lE '^\#!.*\b(sh|bash|bats)$$|^\# shellcheck shell=' $(OTHER_FILES))
PYTHON_FILES = $(filter %.py,$(OTHER_FILES))
TYPED_PYTHON_FILES = $(filter-out t/%,$(PYTHON_FILES))

# The library's layers, lowest first.
LAYERS = base algo io seq seqio runs variant word wordlist sorter count near stats engine match gmaw wordset readfilter specific chain cli

# clang-tidy reports clang's warnings too; those are asked of the source, not of the tests.
# The analyser's default depth would triple the time.
TIDY_FLAGS = $(BASE_FLAGS) -Xclang -analyzer-config -Xclang max-nodes=50000
$(BUILD)/tidy/%.ok: %.c $(filter %.h,$(C_FILES)) .clang-tidy
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(TIDY_FLAGS) $(if $(filter t/%,$<),,$(WARNINGS)) >$@.log 2>&1 || \
		{ cat $@.log; false; }
	@touch $@

lint: | $(filter deps,$(MAKECMDGOALS))
	@$(MAKE) -s -k -j$(JOBS) lint-scripts lint-layout \
		$(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))

lint-layout:
	clang-format --dry-run -Werror $(C_FILES)
	t/layers $(LAYERS)
	mandoc -Tlint -Wwarning $(PAGES)

lint-scripts:
	shellcheck -x $(SHELL_FILES)
	flake8 $(PYTHON_FILES)
	mypy --strict --cache-dir $(BUILD)/mypy $(TYPED_PYTHON_FILES)

format:
	clang-format -i $(C_FILES)
