# Builds a plugin outside the tree, by the rules and flags of the built-in ones.
#
# The plugin's Makefile sets ALGORITHM or WORKLOAD to its name, links build/tmharness to the
# project's build folder, and includes the copy of this file that is there.
# ENGINES=native skips the simulated build; WORKLOADS="rbtree bank" inlines only those.

BUILD := build
CORE := $(BUILD)/tmharness
ROOT := $(BUILD)/tmharness-source
$(shell ln -sfn "$$(cd $(CORE) && realpath "$$(cat project)")" $(ROOT))

# A package's files keep their old times, so make would not notice an upgrade by itself.
$(shell cmp -s $(CORE)/build-info $(BUILD)/built-for || \
	{ rm -f $(BUILD)/flags; cat $(CORE)/build-info > $(BUILD)/built-for; })

.PHONY: all clean
all:

include $(CORE)/flags $(CORE)/inlined.mk $(ROOT)/mk/flags.mk $(ROOT)/mk/plugins.mk
ENGINES ?= native $(if $(wildcard $(runtime_sim)),sim)
ifdef WORKLOADS
TX_SOURCES := $(foreach source,$(TX_SOURCES), \
	$(if $(filter $(WORKLOADS),$(notdir $(patsubst %/,%,$(dir $(source))))),$(source)))
endif

ifdef ALGORITHM
$(call add_algorithm,.,$(ALGORITHM))
else
$(foreach engine,$(ENGINES), \
	$(eval $(call workload_compile_rules,.,$(BUILD)$(out_$(engine))/obj,$(engine))) \
	$(eval $(call workload_link_rule,$(WORKLOAD), \
	$(patsubst %.c,$(BUILD)$(out_$(engine))/obj/%.o,$(wildcard *.c)),$(engine))))
endif

all: $(PLUGINS)

clean:
	rm -rf $(BUILD)

-include $(DEPENDENCY_FILES)
