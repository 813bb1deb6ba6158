# docs/dev/building.md describes these targets. scripts/setup.sh installs what each
# one needs, and does nothing where it is all there.

export PATH := $(PATH):/usr/local/go/bin
LINT_VERSION := v2.15.0
GOTESTSUM := scripts/tool.sh gotest.tools/gotestsum@v1.13.0
MNE_VERSION := 1.13
MNE_FOLDER ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/ictus/mne-$(MNE_VERSION)
# The commit whose API, commands, flags and columns must keep working.
RELEASE ?= ff82676

BENCH ?= .
PACKAGES ?= ./...
PEERS ?=
PEER_OPTIONS ?=
PYTHON ?= $(MNE_FOLDER)/bin/python

KERNELS := ./internal/numeric/kernel ./analysis/internal/gemm
# go test starts packages in the order given. The longest come first, so that none runs alone at the end.
SLOWEST := ./ui ./cmd/... ./internal/review/... ./internal/figure/...
# The code that shares state between goroutines. The tests of review run the studies and the artefact checks.
CONCURRENT := ./ui/... ./internal/review/... ./internal/measure ./internal/signals ./internal/engine ./internal/parallel
SWEEPS = $(sort $(dir $(shell grep -rl --include='*_test.go' '^//go:build sweep' .)))
RESULTS := out/test
# The linter has run go vet. The limit is for a hang, and leaves room for a busy computer.
TEST_FLAGS := -count=1 -vet=off -timeout 30m
RUN_TESTS = $(GOTESTSUM) --format standard-quiet --hide-summary skipped --jsonfile $(RESULTS)/$@.json -- $(TEST_FLAGS)

.PHONY: run figure window batch test test-programs test-plain test-race test-variants test-times test-arm64 lint api keep-release
.PHONY: bench bench-peers screenshots dist dist-linux dist-windows clean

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

# The plain and the race run go side by side: much of each is serial, or waits for a window.
test:
	@scripts/setup.sh test
	go build ./...
	@$(MAKE) --no-print-directory batch lint api test-variants
	@$(MAKE) --no-print-directory -j2 -k test-plain test-race

# What the tests of cmd/ictus run. No test's time limit has to cover these builds.
test-programs: window
	@mkdir -p $(RESULTS)
	go test -c -vet=off -race -o $(RESULTS)/ictus-probed ./cmd/ictus

test-plain: test-programs
	ICTUS_TEST_WINDOW='$(CURDIR)/bin/ictus' ICTUS_TEST_PROBED_WINDOW='$(CURDIR)/$(RESULTS)/ictus-probed' \
		$(RUN_TESTS) $(SLOWEST) ./...

# -short leaves out the long arithmetic, which is many times slower under the detector.
test-race: test-programs
	$(RUN_TESTS) -race -short $(CONCURRENT)

# The code behind build tags: the portable kernels are tested, and the rest is compiled.
test-variants:
	go test $(TEST_FLAGS) -tags purego ./internal/numeric/kernel/...
	GOARCH=arm64 go vet $(KERNELS)
	go vet -tags sweep $(SWEEPS)

# The slowest tests of the last make test.
test-times:
	@for run in test-plain test-race; do echo "$$run:"; $(GOTESTSUM) tool slowest --threshold 2s --jsonfile $(RESULTS)/$$run.json; done

# The NEON kernels, on an emulated processor.
test-arm64:
	@scripts/setup.sh arm64
	GOARCH=arm64 go test -count=1 -exec qemu-aarch64 $(KERNELS)

lint:
	@scripts/setup.sh window
	scripts/lint.sh $(LINT_VERSION) run --allow-parallel-runners ./...

api:
	@scripts/setup.sh window
	scripts/release.sh check

keep-release:
	@scripts/setup.sh release
	scripts/release.sh keep '$(RELEASE)'

# One package at a time, so that they do not slow each other.
bench:
	@scripts/setup.sh test
	ICTUS_PEERS='$(abspath $(PEERS))' PYTHON='$(PYTHON)' go test -p 1 -run '^$$' -bench '$(BENCH)' -benchmem -timeout 30m $(PACKAGES)

# MNE-Python first, then Ictus on the same files. Unless PYTHON is given, MNE-Python is installed.
bench-peers: FOLDER = $(or $(PEERS),out/peers)
bench-peers:
ifeq ($(origin PYTHON),file)
	@scripts/peers/install.sh '$(MNE_FOLDER)' $(MNE_VERSION)
endif
	scripts/peers/run.sh '$(PYTHON)' '$(FOLDER)' --head '$(or $(ICTUS_DATA),../shared/data)/head' $(PEER_OPTIONS)
ifeq ($(filter --trial,$(PEER_OPTIONS)),)
	@$(MAKE) --no-print-directory bench PEERS='$(FOLDER)' BENCH='Peers|OpenBLAS' PACKAGES='./cmd/ictus-batch ./analysis/internal/gemm'
endif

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
