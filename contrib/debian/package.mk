# `make dist` writes the source tarball here, and `make deb` a Debian package in $(BUILD).

RELEASE = mawtools-$(VERSION)
TARBALL = $(RELEASE).tar.gz
DIST_FILES = GNUmakefile README.md LICENSE cmd lib man t contrib \
	.ci .clang-format .clang-tidy .flake8 .gitignore

# The time of the last commit, or of the tarball that this tree came from.
RELEASE_TIME = $(or $(SOURCE_DATE_EPOCH),$(if $(wildcard .git),$(shell git log -1 --format=%ct)), \
	$(shell stat -c %Y GNUmakefile))
PACK_SOURCES = tar -c --sort=name --owner=0 --group=0 --numeric-owner --mode=go-w,a+rX \
	--mtime=@$(strip $(RELEASE_TIME)) --exclude=__pycache__ --exclude=.mypy_cache \
	--transform='s,^,$(RELEASE)/,S' $(DIST_FILES)
DEB_SOURCES = $(BUILD)/deb/$(RELEASE)

# `make deps deb` installs what packaging needs, too.
PACKAGES += $(if $(filter deb check-packages,$(MAKECMDGOALS)),build-essential debhelper lintian git)

.PHONY: dist deb check-packages

dist:
	$(PACK_SOURCES) --use-compress-program='gzip -9n' -f "$(TARBALL)"

deb: | $(filter deps,$(MAKECMDGOALS))
	rm -rf $(BUILD)/deb
	mkdir -p $(BUILD)/deb
	$(PACK_SOURCES) -f $(DEB_SOURCES).tar
	tar -x -f $(DEB_SOURCES).tar -C $(BUILD)/deb
	cp -R contrib/debian $(DEB_SOURCES)
	cp LICENSE $(DEB_SOURCES)/debian/copyright
	printf 'mawtools (%s) unstable; urgency=medium\n\n  * Release %s.\n\n -- %s  %s\n' \
		$(VERSION) $(VERSION) "$$(sed -n 's/^Maintainer: //p' contrib/debian/control)" \
		"$$(date -R -u -d @$(strip $(RELEASE_TIME)))" >$(DEB_SOURCES)/debian/changelog
	cd $(DEB_SOURCES) && env -u MAKEFLAGS -u MAKELEVEL -u BUILD -u PREFIX \
		DEB_BUILD_OPTIONS="noautodbgsym $$DEB_BUILD_OPTIONS" \
		dpkg-buildpackage --build=binary --no-sign --jobs=$(JOBS)
	mv $(BUILD)/deb/mawtools_$(VERSION)_*.deb $(BUILD)

# Builds everything three more times, so it is no part of `make check`.
check-packages: | $(filter deps,$(MAKECMDGOALS))
	bats t/packages
