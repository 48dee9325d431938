--- Marks each verified method and loop in the sign column.
local M = {}

local GROUP = "loopscope"

-- The worse verdict wins a shared line. All stay below the signs of diagnostics, at 10.
local SIGNS = {
  proved = { name = "LoopscopeProved", text = "✓", priority = 4 },
  caveat = { name = "LoopscopeCaveat", text = "✓!", priority = 5 },
  unknown = { name = "LoopscopeUndecided", text = "?", priority = 6 },
  pending = { name = "LoopscopePending", text = "…", priority = 7 },
  failed = { name = "LoopscopeFailed", text = "✗", priority = 8 },
}
SIGNS.unsupported = SIGNS.unknown

for _, sign in pairs(SIGNS) do
  vim.fn.sign_define(sign.name, { text = sign.text, texthl = sign.name })
end

--- The client whose verdicts each watched buffer shows.
local owners = {} ---@type table<integer, integer>

---@param buffer integer
local function withdraw_verdicts(_, buffer)
  for _, sign in ipairs(vim.fn.sign_getplaced(buffer, { group = GROUP })[1].signs) do
    vim.fn.sign_place(sign.id, GROUP, SIGNS.pending.name, buffer, { priority = sign.priority })
  end
end

---@param buffer integer
local function forget(_, buffer)
  owners[buffer] = nil
  vim.fn.sign_unplace(GROUP, { buffer = buffer })
end

---@param buffer integer
---@param status loopscope.FileStatus Of the buffer's present text
---@param client_id integer
function M.show(buffer, status, client_id)
  if not owners[buffer] then
    local watcher = { on_lines = withdraw_verdicts, on_reload = withdraw_verdicts, on_detach = forget }
    vim.api.nvim_buf_attach(buffer, false, watcher)
  end
  owners[buffer] = client_id
  vim.fn.sign_unplace(GROUP, { buffer = buffer })
  for _, verdicts in ipairs({ status.methods, status.loops }) do
    for _, verdict in ipairs(verdicts) do
      local sign = verdict.caveats and SIGNS.caveat or SIGNS[verdict.status]
      vim.fn.sign_place(0, GROUP, sign.name, buffer, { lnum = verdict.range.start.line + 1, priority = sign.priority })
    end
  end
end

--- Removes the signs of a server that has ended.
---@param client_id integer
function M.clear(client_id)
  for buffer, owner in pairs(owners) do
    if owner == client_id then
      vim.fn.sign_unplace(GROUP, { buffer = buffer })
    end
  end
end

return M
