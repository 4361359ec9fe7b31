-- One client serves modules and their data, and leaves the rest of XML and JSON to other servers.
local data = require("yangls.data")

local M = {}

local IN_DATA = { "didOpen", "didChange", "didSave", "didClose", "diagnostic", "completion", "hover", "definition", "codeAction" }

--- Neovim knows a server's capabilities for all buffers alike, so the client has to answer for each.
function M.limit_in_data(client)
  local supports_method, on_attach = client.supports_method, client.on_attach
  local attaching

  function client.supports_method(...)
    -- Plugins for older versions leave out the client, and give the buffer in a table.
    local method, buffer = select(... == client and 2 or 1, ...)
    buffer = type(buffer) == "table" and buffer.bufnr or buffer
    buffer = type(buffer) == "number" and buffer or attaching or 0
    local feature = method:match("^textDocument/(.*)")
    if feature and not vim.list_contains(IN_DATA, feature) and vim.api.nvim_buf_is_valid(buffer) and data.is_xml_or_json(buffer) then
      return false
    end
    return supports_method(...)
  end

  -- Neovim names no buffer when it asks whether to set 'formatexpr', and another one may be current.
  function client.on_attach(_, buffer)
    attaching = buffer
    local ok, problem = pcall(on_attach, client, buffer)
    attaching = nil
    assert(ok, problem)
  end
end

local function enable_completion(client, buffer)
  if vim.lsp.buf_is_attached(buffer, client.id) then
    vim.lsp.completion.enable(true, client.id, buffer)
  end
end

function M.attach(client, buffer)
  -- Without this, Neovim inserts a completion's text but neither adds its import nor expands its snippet.
  if not data.is_xml_or_json(buffer) then
    return enable_completion(client, buffer)
  end
  -- The first call for a buffer fixes options such as `autotrigger`, so other servers go first.
  vim.api.nvim_create_autocmd({ "InsertEnter", "CompleteChanged" }, {
    buffer = buffer,
    once = true,
    callback = function()
      enable_completion(client, buffer)
    end,
  })
  -- Neovim 0.11 starts semantic tokens without asking the client, just after this.
  if vim.fn.has("nvim-0.12") == 0 then
    vim.schedule(vim.schedule_wrap(function()
      vim.lsp.semantic_tokens.stop(buffer, client.id)
    end))
  end
end

--- The roots of a git repository share a server, or data under one would not see unsaved modules under another.
function M.reuse(client, config)
  if client.name ~= config.name or client:is_stopped() then
    return false
  elseif not (client.root_dir and config.root_dir) or client.root_dir == config.root_dir then
    return client.root_dir == config.root_dir
  end
  local repository = vim.fs.root(vim.fs.joinpath(config.root_dir, "file"), ".git")
  if not repository or repository ~= vim.fs.root(vim.fs.joinpath(client.root_dir, "file"), ".git") then
    return false
  end
  local folder = { uri = vim.uri_from_fname(config.root_dir), name = config.root_dir }
  local function add()
    if client:is_stopped() then
      return
    elseif not client.initialized then
      return vim.defer_fn(add, 50)
    end
    if not vim.iter(client.workspace_folders):find(function(each) return each.uri == folder.uri end) then
      table.insert(client.workspace_folders, folder)
      client:notify("workspace/didChangeWorkspaceFolders", { event = { added = { folder }, removed = {} } })
    end
  end
  add()
  return true
end

return M
