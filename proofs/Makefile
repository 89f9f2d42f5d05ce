# `make` builds the Coq development and audits its assumptions; docs/proofs.md explains both.

PATHS := -Q coq Ngon
SOURCES := $(wildcard coq/*.v)
OBJECTS := $(SOURCES:.v=.vo)

.PHONY: audit recheck clean
.DELETE_ON_ERROR:

# Coq starts each assumption at the margin with its name, and reports a disabled kernel check there too.
# It lists only what the claims use, so the sources are also searched for assumptions that nothing uses.
audit: $(OBJECTS)
	coqc -q -noglob $(PATHS) Audit.v > assumptions.log
	@awk '/^[^ ]/ && $$0 != "Axioms:" { print $$1 }' assumptions.log | LC_ALL=C sort | diff axioms.txt - \
	  || { echo "error: the assumptions differ from axioms.txt" >&2; exit 1; }
	@! grep -HnwE 'Admitted|Axioms?|Parameters?|Conjectures?' $(SOURCES) \
	  || { echo "error: a source file takes something without proof" >&2; exit 1; }
	@echo "Every claim of coq/Statements.v is proved, from these axioms alone:"
	@sed 's/^/  /' axioms.txt

# Coq's stand-alone checker replays the compiled proofs and the standard library below them.
recheck: audit
	coqchk -silent $(PATHS) Ngon.Theorems

clean:
	rm -f $(foreach d,. coq,$d/*.vo $d/*.vok $d/*.vos $d/.*.aux) .*.cache .dependencies assumptions.log

%.vo: %.v
	coqc -q -noglob $(PATHS) $<

.dependencies: $(SOURCES)
	@command -v coqdep > /dev/null \
	  || { echo "error: Coq is not installed (Debian: apt install coq)" >&2; exit 1; }
	coqdep $(PATHS) $(SOURCES) > $@

ifneq ($(MAKECMDGOALS),clean)
include .dependencies
endif
