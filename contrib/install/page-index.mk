# Ends `install` and `uninstall`: brings the index that apropos(1) searches up to date, or removes
# it with the last page.  A staged install leaves that to the package manager.
UPDATE_PAGE_INDEX = if [ -z "$(DESTDIR)" ] && [ -d "$(MANDIR)" ] && command -v mandb >/dev/null; \
	then \
		mandb -q "$(MANDIR)" || echo 'Run mandb for apropos to find the pages.'; \
		find "$(MANDIR)"/man*/ ! -type d | grep -q . || rm -f "$(MANDIR)/index.db"; \
	fi

PACKAGES += man-db
