--- Keeps code lenses in step with the verdicts.
local client = require("loopscope.client")

local M = {}

---@param server table The LSP client
---@param buffer integer
function M.refresh(server, buffer)
  if vim.lsp.codelens.enable then -- from 0.12, Neovim refreshes them when the server asks
    if not vim.b[buffer].loopscope_lenses then
      vim.api.nvim_buf_set_var(buffer, "loopscope_lenses", true)
      vim.lsp.codelens.enable(true, { bufnr = buffer })
    end
    return
  end
  -- vim.lsp.codelens.refresh() drops a call while another is under way, which could leave an old verdict.
  local version = vim.lsp.util.buf_versions[buffer]
  local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) } }
  client.request(server, buffer, "textDocument/codeLens", params, function(failure, lenses, context)
    if not failure and vim.api.nvim_buf_is_loaded(buffer) and vim.lsp.util.buf_versions[buffer] == version then
      -- Older versions clear only the lines that still have a lens.
      local namespace = vim.api.nvim_create_namespace("vim_lsp_codelens:" .. server.id)
      vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
      vim.lsp.codelens.on_codelens(nil, lenses, context)
    end
  end)
end

return M
