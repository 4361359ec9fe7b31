-- Run by editors/test.sh, in a git repository of editors/test/workspace, once for each documented setup.

local h = dofile(vim.fs.joinpath(vim.fs.dirname(debug.getinfo(1, "S").source:sub(2)), "helpers.lua"))
local test, plugin_test, wait, equal, contains = h.test, h.plugin_test, h.wait, h.equal, h.contains
local open, go_to, text, file_name, complete = h.open, h.go_to, h.text, h.file_name, h.complete
local await_diagnostic, await_clean, apply_action = h.await_diagnostic, h.await_clean, h.apply_action

plugin_test("the parser builds and colours an open buffer", function()
  vim.cmd.edit("acme-ports.yang")
  vim.cmd("silent YanglsBuildParser")
  vim.treesitter.get_parser():parse()
  go_to("at:speed-mbps")
  equal(vim.treesitter.get_captures_at_cursor(), { "type" })
  for _, query in ipairs({ "folds", "indents", "textobjects" }) do
    assert(vim.treesitter.query.get("yangls", query), query)
  end
end)

plugin_test("indentation", function()
  local lines = { "leaf a {", "  description", '    "one;', '     three";', "  // {", "  type empty;", "}", "leaf b;" }
  vim.cmd.enew()
  vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.tbl_map(function(line)
    return line:find("three") and line or vim.trim(line)
  end, lines))
  vim.bo.filetype = "yang"
  vim.cmd("normal! gg=G")
  equal(text(), table.concat(lines, "\n"))
  vim.cmd("bwipeout!")
end)

plugin_test(":checkhealth", function()
  vim.cmd("silent checkhealth yangls")
  local report = text()
  vim.cmd.bwipeout()
  contains(report, "OK yangls ")
  contains(report, "OK The tree-sitter parser")
end)

test("tag completion replaces the whole typed tag", function()
  open("acme-ports.yang")
  go_to("ietf:hardware")
  complete('ci"ietf:rout')
  equal(vim.trim(vim.api.nvim_get_current_line()), 'tags:module-tag "ietf:routing";')
end)

test("a completed type brings its import", function()
  open("acme-ports.yang")
  go_to("at:speed-mbps")
  complete("ct;date-and-ti")
  contains(text(), "type yang:date-and-time;")
  contains(text(), "import ietf-yang-types")
end)

test("a completed statement is expanded as a snippet", function()
  open("acme-ports.yang")
  complete("GOleaf-li")
  wait("the snippet", function()
    return text():find("leaf%-list %S+ {\n%s+type ")
  end)
  vim.snippet.stop()
  -- Runs the keys with which Neovim selects the first placeholder.
  vim.api.nvim_feedkeys(vim.keycode("<Esc>"), "tx", false)
  assert(not text():find("$", 1, true), text())
end)

test("an importer follows an edit of its import", function()
  open("acme-ports.yang")
  await_diagnostic("deprecated-use")
  open("acme-types@2.1.0.yang")
  vim.cmd([[%substitute/typedef speed-mbps/typedef other/]])
  vim.cmd("hide buffer acme-ports.yang")
  await_diagnostic("unknown-type")
  vim.cmd("bwipeout! acme-types@2.1.0.yang")
  await_diagnostic("deprecated-use")
end)

test("hover on a reference gives the status reason from another file", function()
  open("acme-ports.yang")
  go_to("speed-mbps")
  vim.lsp.buf.hover()
  local window = wait("the hover", function()
    return vim.b.lsp_floating_preview
  end)
  contains(text(vim.api.nvim_win_get_buf(window)), "Too coarse for slow links")
  vim.api.nvim_win_close(window, true)
  equal(await_diagnostic("deprecated-use")._tags, { deprecated = true })
end)

test("an import range that admits no version is an error until it is widened", function()
  open("acme-ports.yang")
  local found = await_diagnostic("import-versions-unsatisfied")
  equal(found.severity, vim.diagnostic.severity.ERROR)
  contains(found.message, "2.1.0")
  vim.cmd([[substitute/1-2)/1-3)/]])
  await_clean()
end)

test("go to definition", function()
  open("acme-ports.yang")
  go_to("speed-mbps")
  vim.lsp.buf.definition()
  wait("the jump", function()
    return file_name() == "acme-types@2.1.0.yang"
  end)
  contains(vim.api.nvim_get_current_line(), "typedef speed-mbps")
end)

test("the file-name fix renames the file", function()
  open("acme-clock@1.0.0.yang")
  await_diagnostic("file-name-mismatch")
  apply_action("Rename", "acme-clock@1.1.0.yang")
  equal(vim.fn.glob("acme-clock*", false, true), { "acme-clock@1.1.0.yang" })
  await_clean()
  -- The server follows the buffer under its new name.
  vim.cmd([[%substitute/"1.1.0"/"1.2.0"/]])
  contains(await_diagnostic("file-name-mismatch").message, "1.2.0")
end)

test("narrowing a range is breaking, and one action releases it", function()
  open("acme-vlans@1.2.0.yang")
  vim.cmd([[%substitute/1..4094/1..1000/]])
  equal(await_diagnostic("breaking-change").severity, vim.diagnostic.severity.WARN)
  apply_action("Release as 2.0.0", "acme-vlans@2.0.0.yang")
  await_clean()
  vim.cmd("silent write")
  equal(vim.fn.glob("acme-vlans*", false, true), { "acme-vlans@2.0.0.yang" })
  local saved = table.concat(vim.fn.readfile("acme-vlans@2.0.0.yang"), "\n")
  contains(saved, 'sv:module-version "2.0.0";')
  contains(saved, 'range "1..1000";')
  local check = vim.system({ "yangls", "check", "--baseline", "HEAD", "--deny-warnings", file_name() }):wait()
  assert(check.code == 0, check.stdout .. check.stderr)
end)

h.finish(vim.env.YANGLS_SETUP)
