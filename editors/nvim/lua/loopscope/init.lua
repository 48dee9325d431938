--- Verifies the JML in Java buffers with the loopscope language server.
local client = require("loopscope.client")
local commands = require("loopscope.commands")
local config = require("loopscope.config")

local M = {}

--- Shows the loop at the cursor, unwound.
---@param times? integer Once by default
function M.unwind(times)
  commands.at_cursor(commands.UNWOUND, { times = times })
end

--- Shows the invariant rule, applied to the loop at the cursor.
function M.sequent()
  commands.at_cursor(commands.SEQUENT)
end

--- Shows the proof of the method at the cursor.
function M.proof()
  commands.at_cursor(commands.PROOF)
end

--- Opens a test that replays the failing run at the cursor.
---@param main? boolean A program with `main`, in place of a JUnit test
function M.test(main)
  commands.at_cursor(commands.TEST, { main = main })
end

--- Adds inferred annotations to the loop at the cursor.
function M.infer()
  commands.at_cursor(commands.INFER)
end

--- Checks the method at the cursor, though it has no annotations, and keeps it checked.
---@param stop? boolean Stop checking it instead
function M.check(stop)
  commands.at_cursor(commands.CHECK, { stop = stop })
end

--- Verifies every Java file of the workspace.
function M.workspace()
  commands.run({ command = commands.WORKSPACE })
end

M.restart = client.restart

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

--- Starts verifying Java buffers, those already open included.
---@param options? loopscope.Options
function M.setup(options)
  client.configure(config.make(options or {}))
  vim.api.nvim_create_autocmd({ "FileType", "BufWritePost" }, {
    group = vim.api.nvim_create_augroup("loopscope", { clear = true }),
    callback = function(event)
      client.attach(tonumber(event.buf))
    end,
  })
  client.restart()
end

return M
