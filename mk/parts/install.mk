# Installing and packaging. The scripts in packaging/ do the work.

PREFIX ?= /usr/local
STRIP ?= strip

# What the program and the Makefile of a plugin need from the build folder.
INSTALLED_BUILD = $(patsubst $(BUILD)/%,%,$(BUILD)/harness $(DROPINS) \
	$(addprefix $(BUILD)/,build-info flags inlined.mk plugin.mk) \
	$(foreach engine,$(ENGINES),$(runtime_$(engine)) \
	$(addprefix $(BUILD)$(out_$(engine))/,libalgos.a libworkloads.a) \
	$(filter $(addprefix $(BUILD)$(out_$(engine))/,algos/% workloads/%),$(PLUGINS))))
PACKAGING = VERSION=$(VERSION) BUILD=$(BUILD) STRIP='$(STRIP)'

.PHONY: install uninstall dist deb test-install install-inputs check-destination

# The paths reach the scripts through the environment, as they were typed.
install uninstall check-destination: export TMH_PREFIX := $(value PREFIX)
install uninstall check-destination: export TMH_DESTDIR := $(value DESTDIR)

install-inputs: all $(foreach engine,$(ENGINES), \
	$(addprefix $(BUILD)$(out_$(engine))/,libalgos.a libworkloads.a))

check-destination:
	@packaging/install check

install: check-destination install-inputs
	@$(PACKAGING) packaging/install add $(INSTALLED_BUILD)

uninstall:
	@packaging/install remove

dist:
	@$(PACKAGING) packaging/make-dist

deb: install-inputs
	@$(PACKAGING) packaging/make-deb $(INSTALLED_BUILD)

test-install:
	@mk/install-packages build run test package
	@$(MAKE) all
	TMH_BUILD=$(BUILD) $(PYTHON) -m pytest -q -n 2 -p no:cacheprovider \
		tests/test_install.py tests/test_completion.py $(TESTS)
