--- Shows the server's previews in a split, which all of them share.
local client = require("loopscope.client")

local M = { UNWOUND = "loopscope.showUnwound", SEQUENT = "loopscope.showSequent" }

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
local function show(result)
  local shown = preview_buffer()
  vim.api.nvim_buf_call(shown, function()
    vim.cmd("setlocal modifiable")
    vim.api.nvim_buf_set_lines(shown, 0, -1, false, vim.split(vim.trim(result.text), "\r?\n"))
    vim.cmd("setlocal nomodifiable")
  end)
  if vim.fn.bufwinid(shown) == -1 then
    local source = vim.api.nvim_get_current_win()
    vim.cmd("vertical rightbelow sbuffer " .. shown)
    vim.cmd("setlocal nonumber norelativenumber nospell signcolumn=no wrap linebreak breakindent")
    vim.api.nvim_set_current_win(source)
  end
  vim.api.nvim_win_set_cursor(vim.fn.bufwinid(shown), { 1, 0 })
end

--- Runs the command of a code action.
---@param command { command: string, arguments: table[] }
function M.run(command)
  client.request_at_cursor("workspace/executeCommand", function()
    return { command = command.command, arguments = command.arguments }
  end, show)
end

--- Runs a command on the loop at the cursor.
---@param name string
---@param times? integer
function M.at_cursor(name, times)
  client.request_at_cursor("workspace/executeCommand", function(place)
    local argument = { uri = place.textDocument.uri, position = place.position, times = times }
    return { command = name, arguments = { argument } }
  end, show)
end

return M
