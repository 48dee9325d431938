-- Commands and highlight groups. The rest is loaded on first use.

---@param name string A function of the module `loopscope`; `proof` makes :LoopscopeProof
---@param options table As for nvim_create_user_command
---@param argument? string What to pass on from the call
local function command(name, options, argument)
  vim.api.nvim_create_user_command("Loopscope" .. name:gsub("^%l", string.upper), function(call)
    require("loopscope")[name](argument and call[argument])
  end, options)
end

command("hover", { desc = "Show the loop's rule and verdicts" })
command("sequent", { desc = "Show the loop's invariant sequent" })
command("unwind", { desc = "Show the loop unwound [count] times", count = 1 }, "count")
command("proof", { desc = "Show the method's proof" })
command("test", { desc = "Write the failing run as a JUnit test, or with ! as a program", bang = true }, "bang")
command("infer", { desc = "Add inferred loop annotations" })
command("check", { desc = "Check this method though it has no annotations, or with ! stop", bang = true }, "bang")
command("workspace", { desc = "Verify every Java file of the workspace" })
command("restart", { desc = "Restart the loopscope server" })

for group, target in pairs({
  LoopscopeProved = vim.fn.has("nvim-0.9") == 1 and "DiagnosticSignOk" or "MoreMsg",
  LoopscopeCaveat = "DiagnosticSignWarn",
  LoopscopeFailed = "DiagnosticSignError",
  LoopscopeUndecided = "DiagnosticSignWarn",
  LoopscopePending = "Comment",
  LspCodeLens = "Comment", -- old versions leave it undefined, so that lenses look like code
}) do
  vim.cmd(("highlight default link %s %s"):format(group, target))
end
