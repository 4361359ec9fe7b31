local M = {}

local function check_server()
  local command = vim.lsp.config.yangls.cmd[1]
  if vim.fn.executable(command) == 0 then
    vim.health.error(("`%s` is not on PATH"):format(command), {
      "Run `cargo install --locked --path .` in the yangls source folder,",
      "or name the binary: vim.lsp.config('yangls', { cmd = { '/path/to/yangls' } })",
    })
    return
  end
  local path = vim.fn.exepath(command)
  local result = vim.system({ path, "--version" }, { text = true }):wait(5000)
  if result.code == 0 then
    vim.health.ok(("%s (%s)"):format(vim.trim(result.stdout), path))
  else
    vim.health.error(("`%s --version` failed: %s"):format(path, result.stderr))
  end
end

local function check_parser()
  local parser = require("yangls.parser")
  local ok, result = pcall(function()
    return parser.load() and vim.treesitter.query.get(parser.language, "highlights")
  end)
  if not ok then
    vim.health.error("The tree-sitter parser does not load: " .. result, "Run :YanglsBuildParser and restart.")
  elseif result then
    vim.health.ok("The tree-sitter parser and its queries load")
  else
    vim.health.warn("The tree-sitter parser is not built, so only the server colours text", "Run :YanglsBuildParser.")
  end
end

function M.check()
  vim.health.start("yangls")
  if vim.fn.has("nvim-0.11") == 0 then
    vim.health.error("Neovim 0.11 or newer is needed")
    return
  end
  check_server()
  check_parser()
end

return M
