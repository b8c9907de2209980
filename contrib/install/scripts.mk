# The scripts that users run.  They lie in ../share/mawtools from the programs, built or installed.
DATADIR ?= $(PREFIX)/share/mawtools
SCRIPTS = contrib/plot/plot.gp $(addprefix contrib/workflow/,Snakefile shards.smk cohort.smk names.smk)
PACKAGES += gnuplot-nox snakemake

.PHONY: install-scripts uninstall-scripts

all: $(addprefix $(BUILD)/share/mawtools/,$(notdir $(SCRIPTS)))
install: install-scripts
uninstall: uninstall-scripts

$(addprefix $(BUILD)/share/mawtools/,$(notdir $(SCRIPTS))) &: $(SCRIPTS)
	@install -D -m 644 -t $(BUILD)/share/mawtools $^

install-scripts: all
	install -D -m 644 -t "$(DESTDIR)$(DATADIR)" $(SCRIPTS)

uninstall-scripts:
	for script in $(notdir $(SCRIPTS)); do rm -f "$(DESTDIR)$(DATADIR)/$$script"; done
	[ ! -d "$(DESTDIR)$(DATADIR)" ] || rmdir --ignore-fail-on-non-empty "$(DESTDIR)$(DATADIR)"
