VERSION = 0.3.0

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
BUILD ?= build
CFLAGS ?= -O2 -g
JOBS ?= $(shell nproc)

WARNINGS = -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wformat=2 -Wundef -Wvla -Wpointer-arith
# ISA-L inflates gzip faster than zlib.  It is used if it is installed, unless ISAL is set empty.
ISAL ?= $(filter /%,$(shell $(CC) -print-file-name=libisal.so))
BASE_FLAGS = -std=gnu11 -pthread -Ilib -D_GNU_SOURCE -DMAWTOOLS_VERSION='"$(VERSION)"' \
	$(if $(ISAL),-DHAVE_ISAL)
COMPILE = $(CC) $(BASE_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) -pthread $(CFLAGS) -Wl,--as-needed $(LDFLAGS)
LIBRARIES = -lhts -lbsd -ldeflate -lz -lbz2 -llzma -lzstd $(if $(ISAL),-lisal) -lm $(LDLIBS)

LIBRARY = $(BUILD)/libmawtools.a
LIBRARY_SOURCES = $(sort $(wildcard lib/*/*.c lib/engine/*/*.c))
COMMAND_SOURCES = $(sort $(wildcard cmd/*.c))
PROGRAMS = $(COMMAND_SOURCES:cmd/%.c=$(BUILD)/bin/%)
PAGES = $(sort $(wildcard man/*.[157]))

BUILD_PACKAGES = gcc libc6-dev libhts-dev libbsd-dev libdeflate-dev zlib1g-dev libbz2-dev \
	liblzma-dev libzstd-dev libisal-dev

.PHONY: all deps demo install uninstall clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(PROGRAMS)

# Rewritten only when the flags change, so that changing them rebuilds everything.
$(BUILD)/flags: export FLAGS = $(COMPILE) $(LINK) $(LIBRARIES)
$(BUILD)/flags: FORCE | $(filter deps,$(MAKECMDGOALS))
	@mkdir -p $(@D)
	@printf '%s\n' "$$FLAGS" | cmp -s - $@ || printf '%s\n' "$$FLAGS" >$@

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

$(LIBRARY): $(LIBRARY_SOURCES:%.c=$(BUILD)/obj/%.o)
	@rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/bin/%: $(BUILD)/obj/cmd/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBRARIES)

# Installs the Debian packages that are missing, through sudo unless run by root.  Beside targets
# that only build, it leaves out what the tests and the linters need.
OTHER_GOALS = $(or $(filter-out deps,$(MAKECMDGOALS)),check)
WANTED_PACKAGES = $(BUILD_PACKAGES) $(if $(filter-out all demo install,$(OTHER_GOALS)),$(PACKAGES))

deps:
	@missing=; for package in $(sort $(WANTED_PACKAGES)); do \
		dpkg-query -W -f '$${Status}\n' $$package 2>/dev/null | grep -q 'ok installed' || \
			missing="$$missing $$package"; \
	done; \
	if [ -n "$$missing" ]; then \
		sudo=$$([ "$$(id -u)" = 0 ] || echo sudo); \
		$$sudo apt-get update -qq && $$sudo env DEBIAN_FRONTEND=noninteractive \
			apt-get install -y -qq --no-install-recommends $$missing; \
	fi

demo: | $(filter deps,$(MAKECMDGOALS))
	@$(MAKE) -s -j$(JOBS) all
	@echo 'The shortest words that are absent from the genome of phage lambda:'
	@$(BUILD)/bin/maw-emit -K 6 -O bin t/data/lambda.fa | $(BUILD)/bin/word-sort | paste -s -d ' ' | \
		fold -s -w 77

install: all
	install -d "$(DESTDIR)$(BINDIR)"
	install -m 755 $(PROGRAMS) "$(DESTDIR)$(BINDIR)"
	for page in $(PAGES); do \
		install -D -m 644 -t "$(DESTDIR)$(MANDIR)/man$${page##*.}" $$page || exit; \
	done
	@$(UPDATE_PAGE_INDEX)

uninstall:
	for program in $(notdir $(PROGRAMS)); do rm -f "$(DESTDIR)$(BINDIR)/$$program"; done
	for page in $(notdir $(PAGES)); do rm -f "$(DESTDIR)$(MANDIR)/man$${page##*.}/$$page"; done
	@$(UPDATE_PAGE_INDEX)

clean:
	rm -rf $(BUILD)

# Each part adds its targets, and the Debian packages that they need to PACKAGES.
include $(sort $(wildcard t/*.mk t/*/*.mk contrib/*/*.mk))

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
