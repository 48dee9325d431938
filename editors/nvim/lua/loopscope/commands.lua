--- Runs the server's commands, and shows what they return.
local client = require("loopscope.client")
local preview = require("loopscope.preview")

local M = {
  UNWOUND = "loopscope.showUnwound",
  SEQUENT = "loopscope.showSequent",
  PROOF = "loopscope.showProof",
  TEST = "loopscope.writeTest",
  INFER = "loopscope.infer",
  CHECK = "loopscope.checkMethod",
  WORKSPACE = "loopscope.verifyWorkspace",
}

--- Opens a test unsaved. It is named after a file beside its source, unless that name is taken.
---@param test { text: string, fileName: string }
---@param source_uri string
local function open_test(test, source_uri)
  local path = vim.fn.fnamemodify(vim.uri_to_fname(source_uri), ":h") .. "/" .. test.fileName
  local buffer = vim.api.nvim_create_buf(true, false)
  if vim.fn.getftype(path) == "" and vim.fn.bufexists(path) == 0 then
    vim.api.nvim_buf_set_name(buffer, path)
  end
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(vim.trim(test.text), "\r?\n"))
  vim.cmd("vertical rightbelow sbuffer " .. buffer)
  vim.cmd("setlocal filetype=java")
end

---@param summary { message: string }
local function show_summary(summary)
  vim.notify("loopscope: " .. summary.message)
end

local views = {
  [M.UNWOUND] = preview.show,
  [M.SEQUENT] = preview.show,
  [M.PROOF] = preview.show,
  [M.TEST] = open_test,
  [M.WORKSPACE] = show_summary,
}

---@param name string
---@param make_arguments fun(place: table): table[]?
local function execute(name, make_arguments)
  local source_uri = vim.uri_from_bufnr(0)
  client.request_at_cursor("workspace/executeCommand", function(place)
    return { command = name, arguments = make_arguments(place) }
  end, function(result)
    if views[name] then
      views[name](result, source_uri)
    end
  end)
end

--- Runs the command of a code action or a code lens.
---@param command { command: string, arguments: table[]? }
function M.run(command)
  execute(command.command, function()
    return command.arguments
  end)
end

---@param name string
---@param options? { times: integer?, main: boolean?, stop: boolean? }
function M.at_cursor(name, options)
  execute(name, function(place)
    return { vim.tbl_extend("error", { uri = place.textDocument.uri, position = place.position }, options or {}) }
  end)
end

--- Neovim would drop the results of these commands, so they must come through here.
---@return table<string, function>
function M.handlers()
  return vim.tbl_map(function()
    return M.run
  end, views)
end

return M
