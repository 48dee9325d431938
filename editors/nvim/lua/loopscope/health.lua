--- `:checkhealth loopscope`
local client = require("loopscope.client")

local M = {}

---@param level "start"|"ok"|"info"|"error"
local function report(level, ...)
  local health = vim.fn.has("nvim-0.8") == 1 and vim.health or require("health")
  local write = health[level] or health["report_" .. level]
  write(...)
end

--- Reports a program's version, if it runs.
---@param program string
---@return boolean runs
local function report_version(program)
  if vim.fn.executable(program) == 0 then
    return false
  end
  local output = vim.fn.systemlist({ program, "--version" })
  if vim.v.shell_error ~= 0 then
    return false
  end
  report("ok", ("%s (%s)"):format(output[1], vim.fn.exepath(program)))
  return true
end

--- Looks where the server does: at the setting, else beside itself, else on PATH.
---@param name string
---@param config table
---@return string program
local function solver(name, config)
  local chosen = ((config.settings or {}).loopscope or {})[name]
  if chosen and chosen ~= "" then
    return chosen
  end
  local beside = vim.fn.fnamemodify(vim.fn.resolve(vim.fn.exepath(config.cmd[1])), ":h") .. "/" .. name
  return vim.fn.executable(beside) == 1 and beside or name
end

function M.check()
  report("start", "loopscope")
  local config = client.configuration()
  if not config then
    return report("error", "the plugin is not set up", { 'Call require("loopscope").setup().' })
  end
  if not report_version(config.cmd[1]) then
    return report("error", "cannot run " .. config.cmd[1], { "Put it on PATH, or give its path in `cmd`." })
  end
  if not report_version(solver("z3", config)) then
    report("error", "cannot run Z3, so nothing can be proved", { "Install it, or give its path in the setting `z3`." })
  end
  if not report_version(solver("cvc5", config)) then
    report("info", "cvc5, an optional second solver, was not found")
  end
  report("info", #client.running() > 0 and "the server is running" or "the server is not running")
end

return M
