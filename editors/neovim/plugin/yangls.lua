if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("yangls needs Neovim 0.11 or newer", vim.log.levels.WARN)
  return
end

vim.lsp.enable("yangls")

-- An `on_attach` in lsp/yangls.lua would replace the one that the user has for all servers.
vim.api.nvim_create_autocmd("LspAttach", {
  group = vim.api.nvim_create_augroup("yangls", {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client.name == "yangls" then
      require("yangls.client").attach(client, event.buf)
    end
  end,
})

vim.api.nvim_create_user_command("YanglsBuildParser", function()
  require("yangls.parser").build()
end, { desc = "Compile the tree-sitter parser for YANG" })
