version: "2"
linters:
  enable: [errorlint, nolintlint, revive, unconvert, unparam]
  exclusions:
    presets: [common-false-positives, std-error-handling]
    paths: [node_modules]
formatters:
  enable: [gofmt]
issues:
  max-same-issues: 0
