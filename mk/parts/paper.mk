# `make paper` regenerates the papers. `make reference` also replaces their committed runs.

PAPERS ?= tl patient mcrt larktm tsx

.PHONY: paper reference
paper:
	@mk/install-packages build run
	@$(MAKE)
	@status=0; for paper in $(PAPERS); do \
		$(BUILD)/harness configs/$$paper.yaml || { status=$$?; [ $$status -lt 128 ] || break; }; \
	done; exit $$status

# Where the checkout lay is no part of a result, so the paths of input files are made relative.
REPLACE_ROOT = $(PYTHON) -c 'import os, sys; \
	sys.stdout.write(sys.stdin.read().replace(os.getcwd() + "/", sys.argv[1]))'

reference: all
	@set -e; for paper in $(PAPERS); do \
		run=$(BUILD)/reference/$$paper kept=results/reference/$$paper; \
		$(BUILD)/harness configs/$$paper.yaml --out $$run --fresh; \
		mkdir -p $$kept; \
		cp $$run/machine.json $$kept; \
		$(REPLACE_ROOT) ../../../ < $$run/config.yaml > $$kept/config.yaml; \
		$(REPLACE_ROOT) "" < $$run/trials.jsonl | gzip --best --no-name > $$kept/trials.jsonl.gz; \
	done
