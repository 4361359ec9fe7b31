-- Which XML and JSON is worth showing to the server. Only the server knows whether it is data of a module.
local M = {}

local TELLING_BYTES = 65536
local MAX_ENTRIES = 5000

function M.is_xml_or_json(buffer)
  return vim.list_contains({ "xml", "json", "jsonc" }, vim.bo[buffer].filetype)
    and not vim.endswith(vim.api.nvim_buf_get_name(buffer):lower(), ".yin")
end

local function start_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, 500, false), "\n"):sub(1, TELLING_BYTES)
end

--- A name with its module comes first, or holds other nodes. The scripts of package.json do neither.
local function has_qualified_member(text)
  return text:find('^%s*{%s*"@?[%a_][%w_.-]*:') or text:find('"[%a_][%w_.-]*:[%a_][%w_.-]*"%s*:%s*[{[]')
end

local function has_modules(folder)
  local function is_searched(path)
    local name = vim.fs.basename(path)
    return not vim.startswith(name, ".") and name ~= "node_modules"
  end
  local seen = 0
  for path in vim.fs.dir(folder, { depth = 8, skip = is_searched }) do
    seen = seen + 1
    if seen > MAX_ENTRIES then
      break
    elseif path:find("%.yang$") or path:find("%.yin$") or vim.fs.basename(path) == "yangls.toml" then
      return true
    end
  end
  return false
end

local function has_module_namespace(buffer, text)
  local has_namespace = false
  for uri in text:gmatch("xmlns[%w_.:-]*%s*=%s*[\"']([^\"']+)") do
    if uri:find("^urn:") or uri:lower():find("yang") then
      return true
    end
    has_namespace = true
  end
  if has_namespace and vim.b[buffer].yangls_near_modules == nil then
    local folder = vim.fs.root(buffer, { ".git", "yangls.toml" }) or vim.fs.dirname(vim.api.nvim_buf_get_name(buffer))
    vim.b[buffer].yangls_near_modules = has_modules(folder)
  end
  return has_namespace and vim.b[buffer].yangls_near_modules
end

local function settings_name_data(buffer)
  if vim.tbl_get(vim.lsp.config.yangls, "settings", "yangls", "data", 1) then
    return true
  end
  local folder = vim.fs.root(buffer, "yangls.toml")
  local file = folder and io.open(vim.fs.joinpath(folder, "yangls.toml"))
  if not file then
    return false
  end
  local text = "\n" .. (file:read("*a") or "")
  file:close()
  return text:find("\n[ \t]*%[%[%s*data%s*%]%]") or text:find("\n[ \t]*data%s*=")
end

local function looks_like_data(buffer)
  if vim.bo[buffer].filetype == "xml" then
    return has_module_namespace(buffer, start_of(buffer))
  end
  return has_qualified_member(start_of(buffer))
end

--- Calls `start` for a module at once, and for XML or JSON as soon as it may be data.
function M.when_wanted(buffer, start)
  local group = vim.api.nvim_create_augroup("yangls.data", { clear = false })
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  if not M.is_xml_or_json(buffer) or looks_like_data(buffer) or settings_name_data(buffer) then
    return start()
  end
  vim.api.nvim_create_autocmd({ "InsertLeave", "TextChanged" }, {
    group = group,
    buffer = buffer,
    callback = function()
      if M.is_xml_or_json(buffer) and looks_like_data(buffer) then
        vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
        start()
      end
    end,
  })
end

return M
