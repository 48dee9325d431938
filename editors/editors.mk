# The VS Code extension. The Makefile at the root includes this file.
VSCODE := editors/vscode
VSCODE_MODULES := $(VSCODE)/node_modules/.package-lock.json
VSIX := $(CURDIR)/dist/loopscope.vsix
# It takes a minute to install, so checkouts share it.
CODE_SERVER ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/loopscope/code-server

.PHONY: vsix test-vscode lint-vscode

$(VSCODE_MODULES): $(VSCODE)/package-lock.json
	@.ci/need npm
	cd $(VSCODE) && ../../.ci/retry npm ci --ignore-scripts --no-audit --no-fund

vsix: solvers build $(VSCODE_MODULES)
	$(VSCODE)/scripts/package "$(CURDIR)/bin/loopscope" "$(VSIX)"

test-vscode: vsix
	@.ci/need chromium rg g++ python3
	$(VSCODE)/scripts/install-code-server "$(CODE_SERVER)"
	cd $(VSCODE) && CODE_SERVER="$(CODE_SERVER)" VSIX="$(VSIX)" npm test

lint-vscode: $(VSCODE_MODULES)
	cd $(VSCODE) && npm run lint
