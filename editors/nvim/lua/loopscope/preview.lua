--- Shows the server's previews in a split, which all of them share.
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

--- The cursor stays in the source.
---@param result { uri: string, text: string }
function M.show(result)
  local shown = preview_buffer()
  vim.api.nvim_buf_call(shown, function()
    vim.cmd("setlocal modifiable")
    vim.api.nvim_buf_set_lines(shown, 0, -1, false, vim.split(vim.trim(result.text), "\r?\n"))
    vim.cmd("setlocal nomodifiable")
  end)
  if vim.fn.bufwinid(shown) == -1 then
    local source = vim.api.nvim_get_current_win()
    vim.cmd("vertical rightbelow sbuffer " .. shown)
    vim.cmd("setlocal nonumber norelativenumber nospell signcolumn=no nofoldenable foldmethod=indent shiftwidth=2")
    vim.cmd("setlocal wrap linebreak breakindent")
    vim.api.nvim_set_current_win(source)
  end
  vim.api.nvim_win_set_cursor(vim.fn.bufwinid(shown), { 1, 0 })
end

return M
