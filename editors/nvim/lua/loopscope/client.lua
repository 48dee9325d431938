--- Runs one server for all Java buffers, and hides how Neovim's LSP client differs between versions.
local M = {}

local config ---@type table
local client_id ---@type integer?
local told_of_missing_server = false

---@param message string
function M.warn(message)
  vim.notify("loopscope: " .. message, vim.log.levels.WARN)
end

---@param client table
---@param name string
local function call_method(client, name, ...)
  if vim.fn.has("nvim-0.11") == 1 then
    return client[name](client, ...)
  end
  return client[name](...)
end

---@return table? client
local function running()
  local client = client_id and vim.lsp.get_client_by_id(client_id)
  if client and not call_method(client, "is_stopped") then
    return client
  end
end

---@param buffer integer
---@return integer? client_id
local function start(buffer)
  if vim.fn.executable(config.cmd[1]) == 0 then
    if not told_of_missing_server then
      told_of_missing_server = true
      M.warn(("cannot run `%s`: put it on PATH, or give setup() its `cmd`"):format(config.cmd[1]))
    end
    return nil
  end
  local rooted = vim.tbl_extend("keep", config, { root_dir = vim.fn.getcwd() })
  if vim.fn.has("nvim-0.10") == 0 then
    return vim.lsp.start_client(rooted)
  end
  return vim.lsp.start(rooted, {
    bufnr = buffer,
    reuse_client = function()
      return false
    end,
  })
end

---@param client_config table As for `vim.lsp.start`
function M.configure(client_config)
  config, told_of_missing_server = client_config, false
end

--- Attaches a buffer if it is a Java file. One without a name has no URI of its own, and must wait.
---@param buffer integer
function M.attach(buffer)
  local options = vim.bo[buffer]
  if options.filetype ~= "java" or options.buftype ~= "" or vim.api.nvim_buf_get_name(buffer) == "" then
    return
  end
  if not running() then
    client_id = start(buffer)
  end
  if client_id and not vim.lsp.buf_is_attached(buffer, client_id) then
    vim.lsp.buf_attach_client(buffer, client_id)
  end
end

--- Stops the server if it runs, and starts one if any buffer needs it.
function M.restart()
  local client = running()
  if client then
    call_method(client, "stop")
  end
  client_id, told_of_missing_server = nil, false
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) then
      M.attach(buffer)
    end
  end
end

--- Asks the server about the current buffer. Errors go to the user.
---@param method string
---@param make_params fun(place: table): table Given the cursor's TextDocumentPositionParams
---@param on_result fun(result: any)
function M.request_at_cursor(method, make_params, on_result)
  local client, buffer = running(), vim.api.nvim_get_current_buf()
  if not client or not vim.lsp.buf_is_attached(buffer, client.id) then
    return M.warn("the server is not running for this buffer")
  end
  local params = make_params(vim.lsp.util.make_position_params(0, client.offset_encoding))
  call_method(client, "request", method, params, function(failure, result)
    if failure then
      return M.warn(failure.message)
    end
    on_result(result)
  end, buffer)
end

return M
