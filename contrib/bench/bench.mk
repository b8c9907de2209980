# `make bench BENCH='OPTION... CASE...'` runs the benchmark; BENCH=--help lists both.
PACKAGES += time

.PHONY: bench

bench: | $(filter deps,$(MAKECMDGOALS))
	@$(MAKE) -s -j$(JOBS) all
	@python3 -B contrib/bench/bench.py --programs $(BUILD)/bin --data $(BUILD)/bench-data $(BENCH)
