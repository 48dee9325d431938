-- A user's walk from a failing invariant to a proof. $LOOPSCOPE is the server.
local INVARIANT_LINE, LOOP_LINE = 6, 8
local PATIENCE_MS = 60000

local messages = {}
rawset(vim, "notify", function(message)
  table.insert(messages, message)
end)

local function await(what, find)
  local found
  vim.wait(PATIENCE_MS, function()
    found = find()
    return found and true or false
  end, 10)
  return found or error(("never saw %s; messages: %s"):format(what, vim.inspect(messages)), 2)
end

local function await_window_with(text)
  return await("a window with " .. text, function()
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
      if table.concat(lines, "\n"):find(text, 1, true) then
        return window
      end
    end
  end)
end

local function await_mark()
  return await("the invariant marked", function()
    for _, mark in ipairs(vim.diagnostic.get(0, { lnum = INVARIANT_LINE - 1 })) do
      if mark.code == "invariant-preserved" then
        return mark
      end
    end
  end)
end

local function choose_code_action(title)
  rawset(vim.ui, "select", function(items, options, choose)
    for i, item in ipairs(items) do
      if options.format_item(item):find(title, 1, true) then
        return choose(item, i)
      end
    end
  end)
  vim.lsp.buf.code_action()
end

local function walk()
  require("loopscope").setup({ cmd = { os.getenv("LOOPSCOPE"), "serve" }, settings = { timeout = 30 } })
  vim.cmd("edit testdata/Twice.java")
  local source = vim.api.nvim_get_current_win()

  local mark = await_mark()
  assert(vim.fn.getline(INVARIANT_LINE):sub(mark.col + 1, mark.end_col) == "s == 3 * i", vim.inspect(mark))

  vim.api.nvim_win_set_cursor(source, { LOOP_LINE, 0 })
  vim.lsp.buf.hover()
  vim.api.nvim_win_close(await_window_with("invariant-preserved"), true)
  vim.cmd("LoopscopeHover")
  vim.api.nvim_win_close(await_window_with("loopInvariantFor"), true)

  choose_code_action("Show unwound loop")
  local split = await_window_with("unwindForLoop")
  choose_code_action("Show invariant sequent")
  assert(await_window_with("loopInvariantFor") == split, "the previews should share a split")
  assert(vim.api.nvim_get_current_win() == source, "the cursor should stay in the source")
  vim.api.nvim_win_close(split, true)
  vim.cmd("LoopscopeUnwind 2")
  await_window_with("unwindForLoop")
  vim.cmd("LoopscopeSequent")
  vim.api.nvim_win_close(await_window_with("loopInvariantFor"), true)
  assert(#messages == 0, vim.inspect(messages))

  vim.api.nvim_win_set_cursor(source, { 1, 0 })
  vim.cmd("LoopscopeSequent")
  await("that there is no loop", function()
    return messages[1] and messages[1]:find("no loop")
  end)

  vim.cmd("LoopscopeRestart")
  await("the mark from a new server", function()
    local marks = vim.diagnostic.get(0)
    return #marks > 0 and marks[1].namespace ~= mark.namespace
  end)

  vim.cmd(INVARIANT_LINE .. [[s/3 \* i/2 * i/]])
  await("the marks go", function()
    return #vim.diagnostic.get(0) == 0
  end)
end

local passed, failure = xpcall(walk, debug.traceback)
io.stdout:write(passed and "walk complete" or failure, "\n")
vim.cmd(passed and "quitall!" or "cquit")
