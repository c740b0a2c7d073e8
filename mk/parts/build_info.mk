# What machine.json says of the build. It is a file beside the program, not a part of it, so that a
# new commit of the same code rebuilds nothing and a run can still be resumed.

VERSION := $(shell sed -n 's/.*TMH_VERSION "\(.*\)"/\1/p' include/tmharness/base.h)

define BUILD_INFO
flags: $(strip $(CODE_FLAGS) $(LDFLAGS))
endef
export BUILD_INFO
$(BUILD)/build-info: FORCE
	@mkdir -p $(@D) && { \
		echo "compiler: $$($(CC) --version | head -n 1)"; \
		echo "$$BUILD_INFO"; \
		packaging/commit | sed 's/^/commit: /'; \
	} > $@.new && mv $@.new $@

$(BUILD)/harness: | $(BUILD)/build-info
