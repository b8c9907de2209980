COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions

.PHONY: install-completion uninstall-completion

install: install-completion
uninstall: uninstall-completion

# Bash loads a command's completion from the file of its name.
install-completion: all
	install -D -m 644 contrib/completion/mawtools.bash "$(DESTDIR)$(COMPLETIONDIR)/maw-emit"
	for program in $(filter-out maw-emit,$(notdir $(PROGRAMS))); do \
		ln -sf maw-emit "$(DESTDIR)$(COMPLETIONDIR)/$$program" || exit; \
	done

uninstall-completion:
	for program in $(notdir $(PROGRAMS)); do rm -f "$(DESTDIR)$(COMPLETIONDIR)/$$program"; done
