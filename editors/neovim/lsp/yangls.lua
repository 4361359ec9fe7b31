---@type vim.lsp.Config
return {
  cmd = { "yangls", "serve" },
  filetypes = { "yang" },
  root_markers = { "yangls.toml", "yang.settings", ".git" },
}
