if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("yangls needs Neovim 0.11 or newer", vim.log.levels.WARN)
  return
end

vim.lsp.enable("yangls")

vim.api.nvim_create_user_command("YanglsBuildParser", function()
  require("yangls.parser").build()
end, { desc = "Compile the tree-sitter parser for YANG" })
