local M = {}

-- Not "yang": nvim-treesitter has a parser of that name, whose nodes our queries would not match.
M.language = "yangls"

local this_file = vim.uv.fs_realpath(debug.getinfo(1, "S").source:sub(2))
local sources = vim.fs.normalize(vim.fs.dirname(this_file) .. "/../../../../grammar/src")
local library = vim.fs.joinpath(vim.fn.stdpath("data"), "yangls", "parser.so")

--- Loads the parser, if it has been built.
---@return boolean
function M.load()
  if not vim.uv.fs_stat(library) then
    return false
  end
  vim.treesitter.language.add(M.language, { path = library, symbol_name = "yang" })
  vim.treesitter.language.register(M.language, "yang")
  return true
end

--- Colours a buffer with the parser, if it has been built.
function M.start(buffer)
  if M.load() then
    vim.treesitter.start(buffer, M.language)
  end
end

function M.build()
  local compiler = vim.env.CC or "cc"
  if vim.fn.executable(compiler) == 0 then
    error(("yangls: no C compiler %q; install one, or name it in $CC"):format(compiler), 0)
  end
  if not vim.uv.fs_stat(sources) then
    error(("yangls: %s is missing; load the plugin from the yangls source folder"):format(sources), 0)
  end
  vim.fn.mkdir(vim.fs.dirname(library), "p")
  -- Writing over a library that is loaded would crash Neovim.
  local fresh = library .. ".new"
  local command = { compiler, "-O2", "-shared", "-fPIC", "-I.", "parser.c", "scanner.c", "-o", fresh }
  local result = vim.system(command, { cwd = sources, text = true }):wait()
  if result.code ~= 0 then
    error("yangls: the parser did not compile:\n" .. result.stderr, 0)
  end
  assert(vim.uv.fs_rename(fresh, library))

  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.bo[buffer].filetype == "yang" then
      M.start(buffer)
    end
  end
  vim.notify("yangls: built " .. library)
end

return M
