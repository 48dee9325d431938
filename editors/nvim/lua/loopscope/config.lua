--- The LSP client's configuration, for both setup() and vim.lsp.enable().
local commands = require("loopscope.commands")
local lenses = require("loopscope.lenses")
local signs = require("loopscope.signs")

local M = {}

---@class loopscope.Settings
---@field dialect? "openjml"|"key" Whose meanings the annotations have
---@field nullableByDefault? boolean References may be null unless they are non_null
---@field int? "checked"|"java"|"math" What overflow means in code
---@field unwind? integer How often to unwind a loop that has no invariant
---@field timeout? number Seconds for each obligation
---@field all? boolean Verify methods without annotations too
---@field checkLens? boolean Offer to check each method that has a loop and no annotations
---@field strict? boolean Show each caveat of a proof as a warning
---@field sourceRoots? string[] Where else to find classes and contracts
---@field classPath? string[] More jars and folders of class files
---@field jdk? string The path of the JDK to read, or "none"
---@field z3? string The path of Z3
---@field cvc5? string The path of cvc5

---@class loopscope.Options
---@field cmd? string[] How to start the server; by default `loopscope serve`
---@field settings? loopscope.Settings
---@field on_attach? fun(client: table, buffer: integer)

---@class loopscope.Verdict
---@field range { start: { line: integer } }
---@field status "proved"|"failed"|"unknown"|"unsupported"|"pending"
---@field caveats? string[] What a proof rests on

---@class loopscope.FileStatus
---@field uri string
---@field version integer
---@field running boolean
---@field methods loopscope.Verdict[]
---@field loops loopscope.Verdict[]

---@param status loopscope.FileStatus
---@param context { client_id: integer }
local function on_status(_, status, context)
  local buffer, client = vim.uri_to_bufnr(status.uri), vim.lsp.get_client_by_id(context.client_id)
  if client and vim.api.nvim_buf_is_loaded(buffer) and status.version == vim.lsp.util.buf_versions[buffer] then
    signs.show(buffer, status, client.id)
    lenses.refresh(client, buffer)
  end
end

---@param options loopscope.Options
---@return table client_config
function M.make(options)
  return {
    name = "loopscope",
    cmd = options.cmd or { "loopscope", "serve" },
    init_options = { showsPreviews = true, wantsStatus = true, loopscope = options.settings },
    settings = { loopscope = options.settings or vim.empty_dict() },
    commands = commands.handlers(),
    handlers = { ["loopscope/status"] = on_status },
    on_attach = options.on_attach,
    on_exit = vim.schedule_wrap(function(_, _, client_id)
      signs.clear(client_id)
    end),
    -- The server drops stale work itself, so the usual 150 ms would only delay verdicts.
    flags = { debounce_text_changes = 20 },
  }
end

return M
