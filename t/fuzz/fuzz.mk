# `make fuzz` runs each of FUZZ_TARGETS for FUZZ_SECONDS under libFuzzer, JOBS at a time, and fails
# at the end if any has; see fuzz.h.  What breaks a target is left in $(BUILD)/fuzz/found.  The
# tests replay the inputs that are kept in t/data/fuzz.

ALL_FUZZ_TARGETS = $(filter-out harness replay,$(basename $(notdir $(wildcard t/fuzz/*.c))))
FUZZ_TARGETS ?= $(ALL_FUZZ_TARGETS)
FUZZ_SECONDS ?= 300
# htslib reserves as much as a BCF record claims to need, up to 4 GB.
FUZZ_OPTIONS ?= -max_len=4096 -timeout=20 -malloc_limit_mb=16384 -rss_limit_mb=8192

.PHONY: fuzz

# Linked before the library, this takes the place of its stream reader.
$(BUILD)/obj/t/fuzz/trusting_reader.o: lib/io/stream_reader.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION -MMD -MP -c -o $@ $<

FUZZ_PARTS = $(addprefix $(BUILD)/obj/t/fuzz/,%.o harness.o trusting_reader.o)

$(BUILD)/test-bin/replay-%: $(FUZZ_PARTS) $(BUILD)/obj/t/fuzz/replay.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBRARIES)

$(BUILD)/test-bin/fuzz-%: $(FUZZ_PARTS) $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) -fsanitize=fuzzer -o $@ $^ $(LIBRARIES)

test-programs: $(ALL_FUZZ_TARGETS:%=$(BUILD)/test-bin/replay-%)

fuzz: | $(filter deps,$(MAKECMDGOALS))
	@$(MAKE) -s -j$(JOBS) BUILD=$(BUILD)/fuzz CC=clang \
		CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link' \
		$(FUZZ_TARGETS:%=$(BUILD)/fuzz/test-bin/fuzz-%)
	@$(MAKE) -s -k -j$(JOBS) $(FUZZ_TARGETS:%=run-fuzzer-%)

run-fuzzer-%: FUZZ = $(BUILD)/fuzz
run-fuzzer-%:
	@mkdir -p $(FUZZ)/corpus/$* $(FUZZ)/found
	@ASAN_OPTIONS=allocator_may_return_null=1 $(FUZZ)/test-bin/fuzz-$* $(FUZZ_OPTIONS) \
		-max_total_time=$(FUZZ_SECONDS) -artifact_prefix=$(FUZZ)/found/$*- \
		$(FUZZ)/corpus/$* t/data/fuzz/$* >$(FUZZ)/$*.log 2>&1 || \
		{ grep -v '^#[0-9]' $(FUZZ)/$*.log | tail -n 60; false; }
	@echo "$*: $$(tail -n 1 $(FUZZ)/$*.log)"
