-- For vim.lsp.enable("loopscope"), from Neovim 0.11.
return vim.tbl_extend("error", require("loopscope.config").make({}), {
  filetypes = { "java" },
  root_markers = { ".loopscope.toml", ".git", "pom.xml", "build.gradle", "build.gradle.kts" },
})
