# The tests of the word-* commands measure memory, and need a terminal.
PACKAGES += time bsdutils
