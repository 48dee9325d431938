--- Shows the server's previews in a split, which all of them share.
local proof_folds = require("loopscope.proof_folds")

local M = {}

local buffer ---@type integer?

---@return integer buffer
local function preview_buffer()
  if not buffer or not vim.api.nvim_buf_is_loaded(buffer) then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffer, "loopscope://preview")
    vim.api.nvim_buf_call(buffer, function()
      vim.cmd("setlocal bufhidden=wipe filetype=loopscope")
    end)
    vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer, desc = "Close the preview" })
  end
  return buffer
end

---@param last integer The lines up to this one are replaced
---@param lines string[]
local function write(last, lines)
  vim.api.nvim_buf_call(buffer, function()
    vim.cmd("setlocal modifiable")
    vim.api.nvim_buf_set_lines(buffer, 0, last, false, lines)
    vim.cmd("setlocal nomodifiable")
  end)
end

--- A proof must not seem to speak of text that has since changed.
---@param source integer
local function flag_when_changed(source)
  local shown, tick = buffer, vim.api.nvim_buf_get_changedtick(buffer)
  local flag = vim.schedule_wrap(function()
    if vim.api.nvim_buf_is_loaded(shown) and vim.api.nvim_buf_get_changedtick(shown) == tick then
      write(0, { "Out of date: the source has changed.", "" })
    end
  end)
  vim.api.nvim_buf_attach(source, false, {
    on_lines = function()
      flag()
      return true
    end,
  })
end

--- The cursor stays in the source.
---@param result { uri: string, text: string, nodes: table[]? }
---@param source_uri string
function M.show(result, source_uri)
  local shown = preview_buffer()
  write(-1, vim.split(vim.trim(result.text), "\r?\n"))
  flag_when_changed(vim.uri_to_bufnr(source_uri))
  if vim.fn.bufwinid(shown) == -1 then
    local source = vim.api.nvim_get_current_win()
    vim.cmd("vertical rightbelow sbuffer " .. shown)
    vim.cmd("setlocal nonumber norelativenumber nospell signcolumn=no wrap linebreak breakindent")
    vim.api.nvim_set_current_win(source)
  end
  vim.api.nvim_win_set_cursor(vim.fn.bufwinid(shown), { 1, 0 })
  if result.nodes then
    vim.api.nvim_win_call(vim.fn.bufwinid(shown), proof_folds.create)
  end
end

return M
