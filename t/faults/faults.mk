# What t/faults.bats, t/damage.bats and t/threads.bats need built.

.PHONY: thread-checked-programs

CHECK_BUILDS += $(BUILD)/test-bin/sweep.so thread-checked-programs

$(BUILD)/test-bin/sweep.so: t/faults/sweep.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(COMPILE) -shared -fPIC -o $@ $<

thread-checked-programs: $(BUILD)/obj/t/faults/remap.o
	@$(MAKE) BUILD=$(BUILD)/threads CFLAGS='-Og -g1 -fsanitize=thread' LDLIBS=$< all
