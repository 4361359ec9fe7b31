---@type vim.lsp.Config
return {
  cmd = { "yangls", "serve" },
  filetypes = { "yang", "xml", "json", "jsonc" },
  root_markers = { "yangls.toml", "yang.settings", ".git" },
  root_dir = function(buffer, start)
    require("yangls.data").when_wanted(buffer, function()
      start(vim.fs.root(buffer, vim.lsp.config.yangls.root_markers))
    end)
  end,
  reuse_client = function(client, config)
    return require("yangls.client").reuse(client, config)
  end,
  on_init = function(client, result)
    require("yangls.client").limit_in_data(client)
    -- This one replaces what the user has for all servers.
    for _, callback in ipairs(vim.iter({ vim.lsp.config["*"].on_init }):flatten():totable()) do
      callback(client, result)
    end
  end,
  -- What all servers have: plugins assume one encoding among the clients of a buffer.
  capabilities = { general = { positionEncodings = { "utf-16" } } },
}
