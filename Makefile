GOLANGCI := bin/golangci-lint

.PHONY: build run test lint clean

build:
	go build -trimpath -o bin/loopscope ./cmd/loopscope

# One example is faulty on purpose, so the check must end with status 1.
run:
	@.ci/need z3 'cvc5?'
	@$(MAKE) --no-print-directory build
	bin/loopscope check testdata/examples; test $$? = 1

test:
	@.ci/need z3 'cvc5?' javac nvim
	go test ./...

$(GOLANGCI):
	GOBIN=$(CURDIR)/bin go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

lint: $(GOLANGCI)
	@.ci/need luacheck
	test -z "$$(gofmt -l analysis cmd editors/nvim rules server | tee /dev/stderr)"
	go vet ./...
	$(GOLANGCI) run
	cd editors/nvim && luacheck --quiet .

clean:
	rm -rf bin dist
