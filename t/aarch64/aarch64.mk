# `make check-aarch64` builds for 64-bit ARM with Debian's cross compiler, and runs the tests under
# qemu-user.

AARCH64 = $(abspath $(BUILD))/aarch64
SYSROOT = $(AARCH64)/sysroot

# These look at the process from outside, where they would see the emulator, or build anew.
NATIVE_TESTS = $(addprefix t/,damage.bats faults.bats install.bats limits.bats threads.bats)

PACKAGES += $(if $(filter check-aarch64,$(MAKECMDGOALS)),gcc-aarch64-linux-gnu)

.PHONY: check-aarch64

$(SYSROOT): | $(filter deps,$(MAKECMDGOALS))
	t/aarch64/sysroot $@ $(filter lib% zlib%,$(BUILD_PACKAGES))

# Each program is run through a script of its name, so the kernel need not know the format.
check-aarch64: $(SYSROOT)
	@$(MAKE) -s -j$(JOBS) BUILD=$(AARCH64)/cross AR=aarch64-linux-gnu-ar \
		CC='aarch64-linux-gnu-gcc --sysroot=$(SYSROOT)' test-programs
	@cd $(AARCH64)/cross && mkdir -p ../bin ../test-bin && for program in bin/* test-bin/*; do \
		printf '#!/bin/sh\nexec qemu-aarch64 -L "%s" "%s" "$$@"\n' "$(SYSROOT)" "$$PWD/$$program" \
			>../$$program && chmod +x ../$$program || exit; \
	done
	@ln -sfn cross/share $(AARCH64)/share
	@t/run $(AARCH64) -- $(filter-out $(NATIVE_TESTS),$(TESTS))
