# --slurm, against a one-node Slurm that the test starts on loopback and stops again.

.PHONY: test-slurm
test-slurm:
	@mk/install-packages build run test slurm
	@$(MAKE) all
	TMH_BUILD=$(BUILD) $(PYTHON) -m pytest -q -p no:cacheprovider tests/slurm/slurm_cases.py $(TESTS)
