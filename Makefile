# docs/building.md describes these targets. scripts/setup.sh installs what each
# one needs, and does nothing where it is all there.

export PATH := $(PATH):/usr/local/go/bin
LINT_VERSION := v2.15.0
BENCH ?= .
PACKAGES ?= ./...
PEERS ?=
PEER_SCRIPT ?= ../shared/peers/bench.py
PYTHON ?= /usr/bin/python3
KERNELS := ./internal/numeric/kernel ./analysis/internal/gemm

.PHONY: run figure window batch test test-arm64 lint bench bench-peers screenshots dist dist-linux dist-windows clean

ifeq ($(shell uname -s)$(DISPLAY),Linux)
run: figure
	@echo "There is no display, so the demo was drawn to that file and not in a window."
else
run: window batch
	bin/ictus --demo
endif

figure: batch
	bin/ictus-batch demo out/demo
	bin/ictus-batch figure out/demo/demo.ictus --out out/demo.png
	@echo "The demo's figure is $(CURDIR)/out/demo.png"

window:
	@scripts/setup.sh window
	go build -o bin/ ./cmd/ictus

batch:
	@scripts/setup.sh batch
	CGO_ENABLED=0 go build -o bin/ ./cmd/ictus-batch

test:
	@scripts/setup.sh test
	go build ./...
	@$(MAKE) --no-print-directory batch lint
	go test -count=1 ./...
	go test -count=1 -tags purego ./internal/numeric/kernel/...
	GOARCH=arm64 go vet $(KERNELS)
	go test -count=1 -race -short ./internal/parallel ./internal/review ./internal/engine ./internal/signals ./ui/...

# The NEON kernels, on an emulated processor.
test-arm64:
	@scripts/setup.sh arm64
	GOARCH=arm64 go test -count=1 -exec qemu-aarch64 $(KERNELS)

lint:
	@scripts/setup.sh window
	scripts/lint.sh $(LINT_VERSION) run --allow-parallel-runners ./...

# One package at a time, so that they do not slow each other.
bench:
	@scripts/setup.sh test
	ICTUS_PEERS='$(abspath $(PEERS))' PYTHON='$(PYTHON)' go test -p 1 -run '^$$' -bench '$(BENCH)' -benchmem -timeout 30m $(PACKAGES)

# MNE-Python first, on OpenBLAS's best kernel, then Ictus on the same files.
bench-peers: FOLDER = $(or $(PEERS),out/peers)
bench-peers: CORE = $(shell grep -qsw avx512f /proc/cpuinfo && echo SkylakeX || { grep -qsw avx2 /proc/cpuinfo && echo Haswell; })
bench-peers:
	@test -f '$(PEER_SCRIPT)' || { echo "$(PEER_SCRIPT) is missing: give its place as PEER_SCRIPT=FILE." >&2; exit 1; }
	@scripts/setup.sh peers
	@mkdir -p '$(FOLDER)'
	@$(PYTHON) -c 'import mne, os; print("MNE-Python", mne.__version__, "on", os.cpu_count(), "cores, with OpenBLAS kernel $(or $(CORE),of its choice)")'
	env -u OPENBLAS_NUM_THREADS -u OMP_NUM_THREADS $(if $(CORE),OPENBLAS_CORETYPE=$(CORE)) $(PYTHON) -B '$(PEER_SCRIPT)' '$(FOLDER)' >'$(FOLDER)/mne.tsv'
	@cat '$(FOLDER)/mne.tsv'
	@$(MAKE) --no-print-directory bench PEERS='$(FOLDER)' BENCH='Peers|OpenBLAS' PACKAGES='./cmd/ictus-batch ./analysis/internal/gemm'

screenshots:
	@scripts/setup.sh test
	go test -count=1 ./cmd/ictus -run Screenshots -screenshots '$(CURDIR)/docs/images'

dist: dist-linux dist-windows

dist-linux:
	@scripts/setup.sh window
	scripts/dist.sh linux

dist-windows:
	@scripts/setup.sh windows
	scripts/dist.sh windows

clean:
	rm -rf bin out dist
