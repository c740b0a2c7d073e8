# The drop-ins for the original STAMP and for GCC's libitm, and the programs that test and time them.

DROPIN_OBJECTS := $(call objects,native,$(wildcard runtime/dropin/*.c))
STAMP_OBJECTS := $(call objects,native,$(wildcard runtime/stamp/*.c))
ITM_OBJECTS := $(call objects,native,$(wildcard runtime/itm/*.c))
DEPENDENCY_FILES += $(patsubst %.o,%.d,$(DROPIN_OBJECTS) $(STAMP_OBJECTS) $(ITM_OBJECTS))
# Their exit handlers must outlast a dlclose.
LINK_DROPIN = $(LINK_SHARED) -Wl,-z,nodelete,-Bsymbolic-functions $(filter %.o %.so,$^) -ljansson

STAMP_STM := $(BUILD)/stamp-stm
DROPINS := $(BUILD)/libtmharness-stamp.so $(STAMP_STM)/libtl2.so $(STAMP_STM)/stm.h \
	$(BUILD)/pkgconfig/tmharness.pc

$(BUILD)/libtmharness-stamp.so: $(STAMP_OBJECTS) $(DROPIN_OBJECTS) $(runtime_native)
	$(call say,ld)
	$(Q)$(LINK_DROPIN) -Wl,-rpath,'$$ORIGIN' -o $@

# STAMP links -ltl2 with no run-time path. This linker script gives it the library's absolute path,
# which the program then records, because the library has no soname.
$(STAMP_STM)/libtl2.so: export RECORD = INPUT("$(abspath $(BUILD))/libtmharness-stamp.so")
$(STAMP_STM)/libtl2.so: $(BUILD)/libtmharness-stamp.so FORCE
	$(write_record)

$(STAMP_STM)/stm.h: runtime/stamp/stm.h
	@mkdir -p $(@D) && cp $< $@

.PHONY: stamp-stm
stamp-stm: $(STAMP_STM)/libtl2.so $(STAMP_STM)/stm.h
stamp-stm: $(filter $(BUILD)/algos/%,$(PLUGINS))

$(BUILD)/tests/stamp_macros: tests/dropins/stamp_macros.c $(STAMP_STM)/libtl2.so $(STAMP_STM)/stm.h
	$(call say,cc)
	@mkdir -p $(@D)
	$(Q)$(LINK) $(WARNINGS) -Wno-unknown-warning-option -Wno-clobbered -DSTM -I$(STAMP_STM) $< \
		-L$(STAMP_STM) -ltl2 -o $@
test-programs: $(BUILD)/tests/stamp_macros

# For programs that are built against this folder: PKG_CONFIG_PATH=build/pkgconfig.
define PKG_CONFIG_FILE
libdir=$(subst $() ,\ ,$(abspath $(BUILD)))
includedir=$(subst $() ,\ ,$(abspath include))

Name: $(basename $(@F))
Description: $(DESCRIPTION)
Version: $(VERSION)
Cflags: -pthread $(PROGRAM_FLAGS)
Libs: -pthread -L$${libdir} -Wl,-rpath,$${libdir} -l$(basename $(@F))
endef
$(BUILD)/pkgconfig/tmharness.pc: DESCRIPTION = Transactions through tx.h, on any algorithm
$(BUILD)/pkgconfig/tmharness.pc: PROGRAM_FLAGS = -I$${includedir}
$(BUILD)/pkgconfig/tmharness-itm.pc: DESCRIPTION = GCC transactional memory, on any algorithm
$(BUILD)/pkgconfig/tmharness-itm.pc: PROGRAM_FLAGS = -fgnu-tm
$(BUILD)/pkgconfig/%.pc: export RECORD = $(PKG_CONFIG_FILE)
$(BUILD)/pkgconfig/%.pc: FORCE
	$(write_record)

ifneq ($(IS_X86_64),)
$(BUILD)/libtmharness-itm.so: $(ITM_OBJECTS) $(DROPIN_OBJECTS) $(runtime_native)
	$(call say,ld)
	$(Q)$(LINK_DROPIN) -l:libstdc++.so.6 -Wl,-soname,$(@F),-rpath,'$$ORIGIN' -o $@
DROPINS += $(BUILD)/libtmharness-itm.so $(BUILD)/pkgconfig/tmharness-itm.pc

# Only GCC has -fgnu-tm, and not with sanitizers. These programs are linked to the system's libitm.
ifeq ($(IS_CLANG)$(SANITIZE),)
# Without the last flag, GCC 12 can fail with an internal error.
GNU_TM_FLAGS := -O2 -pthread -fgnu-tm $(WARNINGS) -Wno-clobbered $(INCLUDES) -MMD -MP \
	-fno-isolate-erroneous-paths-dereference

# $(call gnu_tm_rule,PROGRAM,SOURCE,COMPILER,GOAL)
define gnu_tm_rule
DEPENDENCY_FILES += $(basename $(1)).d
$(1): $(2) $(BUILD)/flags
	$$(call say,cc)
	@mkdir -p $$(@D)
	$(Q)$(3) $(GNU_TM_FLAGS) $$< -o $$@
$(4): $(1)
endef
gnu_tm_test = $(eval $(call gnu_tm_rule,$(BUILD)/tests/$(1),tests/dropins/$(2),$(3),test-programs))
$(call gnu_tm_test,itm_features,features.tm.c,$(CC))
$(call gnu_tm_test,itm_accesses,accesses.tm.c,$(CC))
$(call gnu_tm_test,itm_threads,threads.tm.c,$(CC))
$(call gnu_tm_test,itm_library.so,library.tm.c,$(CC) -shared -fPIC)
$(call gnu_tm_test,itm_cxx,features.tm.cpp,$(CXX))
$(eval $(call gnu_tm_rule,$(BUILD)/bench/itm_tree,bench/itm_tree.tm.c,$(CC),bench-programs))
endif
endif

all: $(DROPINS)
