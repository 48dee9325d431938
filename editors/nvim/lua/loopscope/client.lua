--- Runs one server for all Java buffers, and hides how Neovim's LSP client differs between versions.
local M = {}

local config ---@type table?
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

--- The servers that run, whether setup() or vim.lsp.enable() started them.
---@return table[] clients
function M.running()
  return vim.tbl_filter(function(client)
    return client.name == "loopscope" and not call_method(client, "is_stopped")
  end, (vim.lsp.get_clients or vim.lsp.get_active_clients)())
end

---@param buffer integer
---@return table? client
local function serving(buffer)
  for _, client in pairs(M.running()) do
    if vim.lsp.buf_is_attached(buffer, client.id) then
      return client
    end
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

--- The configuration that a server has, or would be started with.
---@return table? client_config
function M.configuration()
  local client = M.running()[1]
  return client and client.config or config or vim.fn.has("nvim-0.11") == 1 and vim.lsp.config.loopscope or nil
end

--- Attaches a buffer if it is a Java file. One without a name has no URI of its own, and must wait.
---@param buffer integer
function M.attach(buffer)
  local options = vim.bo[buffer]
  if options.filetype ~= "java" or options.buftype ~= "" or vim.api.nvim_buf_get_name(buffer) == "" then
    return
  end
  local client = client_id and vim.lsp.get_client_by_id(client_id)
  if not client or call_method(client, "is_stopped") then
    client_id = start(buffer)
  end
  if client_id and not vim.lsp.buf_is_attached(buffer, client_id) then
    vim.lsp.buf_attach_client(buffer, client_id)
  end
end

--- Stops the server if it runs, and starts one if any buffer needs it.
function M.restart()
  if not config then
    if vim.fn.has("nvim-0.11") == 0 then
      return M.warn("call setup() first")
    end
    vim.lsp.enable("loopscope", false)
    return vim.lsp.enable("loopscope")
  end
  for _, client in pairs(M.running()) do
    call_method(client, "stop")
  end
  client_id, told_of_missing_server = nil, false
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) then
      M.attach(buffer)
    end
  end
end

---@param client table
---@param buffer integer
---@param method string
---@param params table
---@param handler fun(failure: table?, result: any, context: table)
function M.request(client, buffer, method, params, handler)
  call_method(client, "request", method, params, handler, buffer)
end

--- Asks the server about the current buffer. Errors go to the user.
---@param method string
---@param make_params fun(place: table): table Given the cursor's TextDocumentPositionParams
---@param on_result fun(result: any)
function M.request_at_cursor(method, make_params, on_result)
  local buffer = vim.api.nvim_get_current_buf()
  local client = serving(buffer)
  if not client then
    return M.warn("the server is not running for this buffer")
  end
  local params = make_params(vim.lsp.util.make_position_params(0, client.offset_encoding))
  M.request(client, buffer, method, params, function(failure, result)
    if failure then
      return M.warn(failure.message)
    end
    on_result(result)
  end)
end

return M
