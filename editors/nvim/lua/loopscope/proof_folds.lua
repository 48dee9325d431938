--- Folds the text of a proof, so that only its steps show, and of proved branches only the first.
local M = {}

--- The last line of the fold that starts at a line: a proved branch, or a sequent under its label.
---@param lines string[]
---@param first integer
---@return integer
local function fold_end(lines, first)
  local proved_margin, last = lines[first]:match("^( *)✓"), first
  local inside = proved_margin and "^ " .. proved_margin or "^ *│"
  while lines[last + 1] and lines[last + 1]:find(inside) do
    last = last + 1
  end
  return last
end

--- Folds the proof in the current window.
function M.create()
  vim.cmd("setlocal foldenable foldmethod=manual foldtext=getline(v:foldstart) winhighlight=Folded:Comment")
  vim.cmd("normal! zE")
  local lines, first = vim.api.nvim_buf_get_lines(0, 0, -1, false), 1
  while first <= #lines do
    local last = fold_end(lines, first)
    if last > first then
      vim.cmd(("%d,%dfold"):format(first, last))
    end
    first = last + 1
  end
end

return M
