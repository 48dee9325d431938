-- A user's walk from a failing invariant to a proof. $LOOPSCOPE is the server;
-- $START_WITH is `setup` or `enable`.
local METHOD_LINE, INVARIANT_LINE, VARIANT_LINE, LOOP_LINE = 4, 6, 7, 8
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

local function signs()
  local placed = {}
  for _, sign in ipairs(vim.fn.sign_getplaced("%", { group = "loopscope" })[1].signs) do
    placed[sign.lnum] = sign.name
  end
  return placed
end

local function await_signs_of_method(name)
  await("the method's sign " .. name, function()
    return signs()[METHOD_LINE] == name
  end)
end

local function await_signs(name)
  await("signs " .. name, function()
    return vim.deep_equal(signs(), { [METHOD_LINE] = name, [LOOP_LINE] = name })
  end)
end

local function await_lens(text)
  await("a code lens with " .. text, function()
    local lenses = vim.lsp.codelens.get(vim.lsp.codelens.enable and { bufnr = 0 } or vim.api.nvim_get_current_buf())
    return vim.inspect(lenses):find(text, 1, true)
  end)
end

local function start()
  local cmd, settings = { os.getenv("LOOPSCOPE"), "serve" }, { timeout = 30 }
  if os.getenv("START_WITH") == "enable" then
    vim.lsp.config("loopscope", { cmd = cmd, settings = { loopscope = settings }, root_dir = vim.fn.getcwd() })
    vim.lsp.enable("loopscope")
  else
    require("loopscope").setup({ cmd = cmd, settings = settings })
  end
end

local function check_plain_method()
  vim.cmd("hide edit testdata/Plain.java")
  await_lens("Check this method")
  assert(#vim.diagnostic.get(0) == 0 and next(signs()) == nil, "plain Java should be quiet")
  vim.api.nvim_win_set_cursor(0, { METHOD_LINE, 0 })
  vim.cmd("LoopscopeCheck")
  await_signs_of_method("LoopscopeFailed")
  vim.cmd("LoopscopeCheck!")
  await("the signs go", function()
    return next(signs()) == nil
  end)
  choose_code_action("Check this method")
  await("the missing precondition", function()
    return vim.inspect(vim.diagnostic.get(0)):find("a.length > 0", 1, true)
  end)
  choose_code_action("Add the precondition")
  await("the method proved as it is written", function()
    return vim.fn.getline(METHOD_LINE):find("requires a.length > 0", 1, true)
      and signs()[METHOD_LINE + 1] == "LoopscopeProved"
  end)
end

local function walk()
  start()
  vim.cmd("edit testdata/Twice.java")
  local source = vim.api.nvim_get_current_win()

  local mark = await_mark()
  assert(vim.fn.getline(INVARIANT_LINE):sub(mark.col + 1, mark.end_col) == "s == 3 * i", vim.inspect(mark))
  await_signs("LoopscopeFailed")
  await_lens("✗")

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
  vim.cmd("LoopscopeProof")
  split = await_window_with("Twice.twice: failed")
  vim.api.nvim_win_call(split, function()
    assert(vim.fn.search("✓") > 0 and vim.fn.foldclosed(".") > 0, "a proved step should be folded")
    assert(vim.fn.search("✗.*refuted") > 0)
    assert(vim.fn.synIDattr(vim.fn.synID(vim.fn.line("."), vim.fn.col("."), 1), "name") == "loopscopeOpen")
  end)
  vim.cmd("LoopscopeTest!")
  vim.api.nvim_win_close(await_window_with("void main("), true)
  vim.api.nvim_set_current_win(source)
  assert(#messages == 0, vim.inspect(messages))

  vim.api.nvim_win_set_cursor(source, { 1, 0 })
  vim.cmd("LoopscopeSequent")
  await("that there is no loop", function()
    return messages[1] and messages[1]:find("no loop")
  end)

  vim.cmd("LoopscopeWorkspace")
  await("the workspace's summary", function()
    return messages[2] and messages[2]:find("%d+ files?")
  end)

  vim.cmd("LoopscopeRestart")
  await("the mark from a new server", function()
    local marks = vim.diagnostic.get(0)
    return #marks > 0 and marks[1].namespace ~= mark.namespace
  end)

  vim.cmd(VARIANT_LINE .. "s/decreases/decraeses/")
  assert(await_window_with("Out of date") == split)
  await("the misspelling marked", function()
    return #vim.diagnostic.get(0, { lnum = VARIANT_LINE - 1 }) > 0
  end)
  choose_code_action("decreases")
  await("the quick fix", function()
    return vim.fn.getline(VARIANT_LINE):find("decreases")
  end)

  vim.cmd(INVARIANT_LINE .. [[s/3 \* i/2 * i/]])
  await_signs("LoopscopeProved")
  await_lens("✓")
  await("the marks go", function()
    return #vim.diagnostic.get(0) == 0
  end)

  vim.cmd(INVARIANT_LINE .. [[s/ && s == 2 \* i//]])
  await_signs_of_method("LoopscopeFailed")
  vim.api.nvim_win_set_cursor(0, { LOOP_LINE, 8 })
  vim.cmd("LoopscopeInfer")
  await("the inferred invariant", function()
    return vim.fn.search([[maintaining s == 2 \* i;]], "nw") > 0
  end)
  await_signs_of_method("LoopscopeProved")
  vim.cmd((INVARIANT_LINE + 1) .. "delete")
  vim.fn.setline(INVARIANT_LINE, "        //@ maintaining 0 <= i && i <= n && s == 2 * i;")
  await_signs("LoopscopeProved")

  vim.cmd(METHOD_LINE .. [[s/{$/{ \/\/@ assume n > 0;/]])
  await_signs("LoopscopeCaveat")

  vim.cmd(INVARIANT_LINE .. [[s/2 \* i/4 * i/]])
  assert(signs()[LOOP_LINE] == "LoopscopePending", "an edit should withdraw the verdict at once")

  check_plain_method()

  vim.cmd("checkhealth loopscope")
  local health = vim.api.nvim_win_get_buf(await_window_with("Z3 version"))
  local report = table.concat(vim.api.nvim_buf_get_lines(health, 0, -1, false), "\n")
  assert(report:find("loopscope version") and not report:find("ERROR"), report)
end

-- After startup, as a user would: until then, vim.lsp.enable() leaves open buffers alone.
local function run()
  local passed, failure = xpcall(walk, debug.traceback)
  io.stdout:write(passed and "walk complete" or failure, "\n")
  vim.cmd(passed and "quitall!" or "cquit")
end
vim.api.nvim_create_autocmd("VimEnter", { callback = vim.schedule_wrap(run) })
