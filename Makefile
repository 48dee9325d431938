PREFIX ?= $(HOME)/.local
# The folders that corpus, inference and bench measure. bench also takes ONLY and PROJECT: see docs/performance.md.
DIR ?= testdata/examples
FUZZTIME ?= 1m

# For all Go commands alike, so that they share compiled packages.
export GOFLAGS += -trimpath

GOLANGCI := bin/golangci-lint
ARCHIVE = loopscope-$(shell go env GOOS)-$(shell go env GOARCH)

.PHONY: build solvers run test race lint fuzz install dist corpus inference bench clean

build:
	go build -o bin/loopscope ./cmd/loopscope

solvers:
	@.ci/need z3 'cvc5?'

# One example is faulty on purpose, so the check must end with status 1.
run: solvers build
	bin/loopscope check testdata/examples; test $$? = 1

test: solvers
	@.ci/need javac jdk-source guava commons-lang3 nvim
	go test -timeout 25m ./...

# The other tests of analysis spend their time in the JVM.
race: solvers
	go test -race ./server/...
	go test -race -run 'TestCases|TestSolverFaults|TestDiskCache' ./analysis

$(GOLANGCI):
	GOBIN=$(CURDIR)/bin .ci/retry go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

lint: $(GOLANGCI)
	@.ci/need luacheck
	test -z "$$(git ls-files '*.go' | xargs gofmt -l | tee -a /dev/stderr)"
	go vet ./...
	$(GOLANGCI) run
	cd editors/nvim && luacheck --quiet .

fuzz: solvers
	git grep -o '^func Fuzz[A-Za-z]*' -- '*_test.go' | while IFS=: read -r file target; do \
		go test ./$$(dirname $$file) -run '^$$' -fuzz "^$${target#func }$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 10x || exit; \
	done

# $(call share,FOLDER) puts the shell completions and the Neovim plugin under FOLDER/share.
define share
	mkdir -p "$(1)/share/bash-completion/completions" "$(1)/share/zsh/site-functions" "$(1)/share/fish/vendor_completions.d"
	bin/loopscope completion bash >"$(1)/share/bash-completion/completions/loopscope"
	bin/loopscope completion zsh >"$(1)/share/zsh/site-functions/_loopscope"
	bin/loopscope completion fish >"$(1)/share/fish/vendor_completions.d/loopscope.fish"
	mkdir -p "$(1)/share/nvim/site/pack/loopscope/start/loopscope"
	cp -R $(addprefix editors/nvim/,doc lsp lua plugin syntax) "$(1)/share/nvim/site/pack/loopscope/start/loopscope"
endef

# Not every shell expands the ~ in PREFIX=~/tools.
install: TARGET = $(DESTDIR)$(patsubst ~/%,$(HOME)/%,$(PREFIX))
install: solvers build
	mkdir -p "$(TARGET)/bin"
	install -m 755 bin/loopscope "$(TARGET)/bin/loopscope"
	$(call share,$(TARGET))

dist: solvers build
	rm -rf dist/$(ARCHIVE)
	.ci/bundle bin/loopscope dist/$(ARCHIVE)
	$(call share,dist/$(ARCHIVE))
	cp -R README.md docs dist/$(ARCHIVE)
	cp -R testdata/examples dist/$(ARCHIVE)/examples
	tar -C dist -czf dist/$(ARCHIVE).tar.gz $(ARCHIVE)
	rm -rf dist/$(ARCHIVE)

corpus inference bench: solvers build
	@test $@ != bench || .ci/need javac
	go build -o bin/measure ./analysis/internal/testsupport/measure
	bin/measure $@ $(DIR)

clean:
	rm -rf bin dist

include editors/editors.mk
