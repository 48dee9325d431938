// Keeps ./... out of node_modules, where some packages ship Go files.
module loopscope/editors/vscode
