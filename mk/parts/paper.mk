# `make paper` regenerates the papers. `make reference` also replaces their committed runs.

PAPERS ?= tl patient mcrt larktm tsx

.PHONY: paper reference
paper:
	@mk/install-packages build run
	@$(MAKE)
	@status=0; for paper in $(PAPERS); do \
		$(BUILD)/harness configs/$$paper.yaml || { status=$$?; [ $$status -lt 128 ] || break; }; \
	done; exit $$status

reference: all
	@set -e; for paper in $(PAPERS); do \
		run=$(BUILD)/reference/$$paper kept=results/reference/$$paper; \
		$(BUILD)/harness configs/$$paper.yaml --out $$run --fresh; \
		mkdir -p $$kept; \
		cp $$run/config.yaml $$run/machine.json $$kept; \
		gzip --best --no-name < $$run/trials.jsonl > $$kept/trials.jsonl.gz; \
	done
