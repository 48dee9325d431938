--- Verifies the JML in Java buffers with the loopscope language server.
local client = require("loopscope.client")
local preview = require("loopscope.preview")

local M = {}

---@class loopscope.Settings
---@field int? "checked"|"java"|"math" What overflow means in code
---@field unwind? integer How often to unwind a loop that has no invariant
---@field timeout? number Seconds for each obligation
---@field all? boolean Verify methods without annotations too
---@field sourceRoots? string[] Where else to find classes and contracts
---@field z3? string The path of Z3
---@field cvc5? string The path of cvc5

---@class loopscope.Options
---@field cmd? string[] How to start the server; by default `loopscope serve`
---@field settings? loopscope.Settings
---@field on_attach? fun(client: table, buffer: integer)

--- Shows the loop at the cursor, unwound.
---@param times? integer Once by default
function M.unwind(times)
  preview.at_cursor(preview.UNWOUND, times)
end

--- Shows the invariant rule, applied to the loop at the cursor.
function M.sequent()
  preview.at_cursor(preview.SEQUENT)
end

--- Shows the rule and the verdicts of the loop at the cursor, without asking other servers.
function M.hover()
  client.request_at_cursor("textDocument/hover", function(place)
    return place
  end, function(hover)
    if not hover then
      return client.warn("there is no loop here")
    end
    local lines = vim.split(hover.contents.value, "\n", { plain = true })
    vim.lsp.util.open_floating_preview(lines, hover.contents.kind, { focus_id = "loopscope" })
  end)
end

local function create_commands()
  local command = vim.api.nvim_create_user_command
  command("LoopscopeHover", M.hover, { desc = "Show the loop's rule and verdicts" })
  command("LoopscopeSequent", M.sequent, { desc = "Show the loop's invariant sequent" })
  command("LoopscopeUnwind", function(call)
    M.unwind(call.count)
  end, { count = 1, desc = "Show the loop unwound [count] times" })
  command("LoopscopeRestart", client.restart, { desc = "Restart the loopscope server" })
end

--- Starts verifying Java buffers, those already open included.
---@param options? loopscope.Options
function M.setup(options)
  options = options or {}
  client.configure({
    name = "loopscope",
    cmd = options.cmd or { "loopscope", "serve" },
    init_options = { showsPreviews = true, loopscope = options.settings },
    settings = { loopscope = options.settings or vim.empty_dict() },
    commands = { [preview.UNWOUND] = preview.run, [preview.SEQUENT] = preview.run },
    on_attach = options.on_attach,
    -- The server drops stale work itself, so the usual 150 ms would only delay verdicts.
    flags = { debounce_text_changes = 20 },
  })
  create_commands()
  vim.api.nvim_create_autocmd({ "FileType", "BufWritePost" }, {
    group = vim.api.nvim_create_augroup("loopscope", { clear = true }),
    callback = function(event)
      client.attach(tonumber(event.buf))
    end,
  })
  client.restart()
end

return M
