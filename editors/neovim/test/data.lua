-- XML and JSON instance data, with the plugin and beside another server. Run by editors/test.sh.

local h = dofile(vim.fs.joinpath(vim.fs.dirname(debug.getinfo(1, "S").source:sub(2)), "helpers.lua"))

vim.lsp.config("neighbour", { cmd = { "neighbour" }, filetypes = { "xml", "json" }, root_markers = { ".git" } })
vim.lsp.enable("neighbour")
-- Without a menu, CTRL-Y would also copy a character from the line above.
vim.opt.completeopt:append("menuone")

local function names(filter)
  local found = vim.tbl_map(function(client)
    return client.name
  end, vim.lsp.get_clients(filter))
  table.sort(found)
  return found
end

local function with_code(buffer, code)
  return vim.iter(vim.diagnostic.get(buffer)):find(function(each)
    return each.code == code
  end)
end

h.test("other XML and JSON starts nothing", function()
  for _, file in ipairs({ "../shop/package.json", "../shop/pom.xml" }) do
    vim.cmd.edit(file)
    h.await_diagnostic("neighbour")
    h.equal(names({ _uninitialized = true }), { "neighbour" })
  end
end)

h.test("'formatexpr' is taken in a module alone, whichever buffer is current", function()
  vim.cmd("edit links.xml")
  vim.cmd("vsplit acme-links.yang")
  local xml, module = vim.fn.bufnr("links.xml"), vim.fn.bufnr("acme-links.yang")
  h.wait("both buffers", function()
    return with_code(xml, "data-must") and vim.bo[module].formatexpr ~= ""
  end)
  h.equal(vim.bo[xml].formatexpr, "xmlformat#Format()")
  vim.cmd.only()
end)

for _, file in ipairs({ "links.xml", "links.json" }) do
  h.test(file .. " follows an unsaved must", function()
    h.open(file)
    local data = vim.api.nvim_get_current_buf()
    h.contains(h.await_diagnostic("data-must").message, "The frame is too large.")
    h.open("acme-links.yang")
    vim.cmd([[%substitute/1500/9216/]])
    h.wait("the fault to go", function()
      return not with_code(data, "data-must")
    end)
    vim.cmd([[%substitute/9216/1500/]])
    h.wait("the fault to return", function()
      return with_code(data, "data-must")
    end)
    vim.bo.modified = false
  end)

  h.test(file .. " keeps its own server for all else", function()
    h.open(file)
    h.await_diagnostic("neighbour")
    for _, feature in ipairs({ "formatting", "rangeFormatting", "foldingRange", "rename", "documentSymbol", "selectionRange" }) do
      h.equal(names({ bufnr = 0, method = "textDocument/" .. feature }), feature == "formatting" and { "neighbour" } or {})
    end
    h.equal(vim.lsp.semantic_tokens.__STHighlighter.active[vim.api.nvim_get_current_buf()], nil)
    vim.lsp.buf.format({ timeout_ms = 30000 })
    h.equal(vim.fn.getline(1), "")
    vim.cmd("edit!")
  end)

  h.test(file .. " has hover from both, and a definition in the module", function()
    h.open(file)
    h.go_to("mtu")
    vim.lsp.buf.hover()
    local window = h.wait("the hover", function()
      return vim.b.lsp_floating_preview
    end)
    local hover = h.text(vim.api.nvim_win_get_buf(window))
    vim.api.nvim_win_close(window, true)
    h.contains(hover, "The largest frame")
    h.contains(hover, "The neighbour explains.")
    vim.lsp.buf.definition()
    h.wait("the jump", function()
      return h.file_name() == "acme-links.yang"
    end)
    h.contains(vim.api.nvim_get_current_line(), "leaf mtu")
  end)
end

h.test("a value is completed in JSON", function()
  h.open("links.json")
  h.go_to("full")
  h.complete('ci"ha')
  h.contains(h.text(), '"duplex-mode": "half",')
  vim.cmd("edit!")
end)

h.test("a list entry is completed in XML, with its key", function()
  h.open("links.xml")
  h.complete("GO<lt>li", "<name></name>")
  h.contains(h.text(), "  </link>\n  <link>\n    <name></name>\n  </link>\n</links>")
  vim.snippet.stop()
  vim.api.nvim_feedkeys(vim.keycode("<Esc>"), "tx", false)
  vim.cmd("edit!")
end)

h.test("package.json is left alone among modules too", function()
  vim.fn.writefile(vim.fn.readfile("../shop/package.json"), "package.json")
  vim.cmd.edit("package.json")
  h.await_diagnostic("neighbour")
  h.equal(names({ bufnr = 0 }), { "neighbour" })
end)

h.test("a new file is attached once it looks like data", function()
  vim.cmd.edit("new.json")
  vim.api.nvim_feedkeys(vim.keycode('i{"acme-links:links": {"lnk": []}}<Esc>'), "tx", false)
  h.await_diagnostic("data-unknown-node")
  vim.cmd("bwipeout!")
end)

h.test("a file that the settings name shares the server, although it has another root", function()
  vim.fn.mkdir("edge")
  vim.fn.writefile({ "[[data]]", 'files = ["*.json"]', 'modules = ["../acme-links.yang"]' }, "edge/yangls.toml")
  vim.fn.writefile({ '{"lynx": {}}' }, "edge/first.json")
  h.open("edge/first.json")
  h.wait("a fault", function()
    return #vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) > 0
  end)
  h.equal(names({ name = "yangls" }), { "yangls" })
end)

h.finish("data")
