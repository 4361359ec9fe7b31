-- What the tests that block on the server share.

local function wait(what, condition)
  local result
  local met = vim.wait(30000, function()
    result = condition()
    return result
  end, 20)
  assert(met, ("timed out on %s; diagnostics: %s"):format(what, vim.inspect(vim.tbl_map(function(diagnostic)
    return diagnostic.message
  end, vim.diagnostic.get(0)))))
  return result
end

local function equal(actual, expected)
  assert(vim.deep_equal(actual, expected), ("expected %s, got %s"):format(vim.inspect(expected), vim.inspect(actual)))
end

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), "\n")
end

local function contains(whole, part)
  assert(whole:find(part, 1, true), ("no %q in:\n%s"):format(part, whole))
end

local function file_name()
  return vim.fs.basename(vim.api.nvim_buf_get_name(0))
end

local function open(file)
  vim.cmd.edit({ file, bang = true })
  wait("the server", function()
    return vim.lsp.get_clients({ bufnr = 0, name = "yangls" })[1]
  end)
end

local function go_to(needle)
  assert(vim.fn.search("\\V" .. needle, "cw") > 0, "no " .. needle)
end

local function diagnostic(code)
  return vim.iter(vim.diagnostic.get(0)):find(function(each)
    return each.code == code
  end)
end

local function await_diagnostic(code)
  local found = wait(code, function()
    return diagnostic(code)
  end)
  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
  return found
end

local function await_clean()
  wait("errors and warnings to clear", function()
    return #vim.diagnostic.get(0, { severity = { min = vim.diagnostic.severity.WARN } }) == 0
  end)
end

--- Applies the one action whose title starts so, and waits for the buffer to be `file`.
local function apply_action(title, file)
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return vim.startswith(action.title, title)
    end,
  })
  wait(title, function()
    return file_name() == file
  end)
end

local passed, failed = 0, 0

local function test(name, body)
  local ok, problem = xpcall(body, debug.traceback)
  io.stdout:write(ok and ("\nok    %s "):format(name) or ("\nFAIL  %s\n%s "):format(name, problem))
  passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
end

local function plugin_test(name, body)
  if vim.env.YANGLS_SETUP == "plugin" then
    test(name, body)
  end
end

--- Types `keys`, which start Insert mode, then completes and accepts the first item.
--- Insert mode lasts until the text has `result`, if that is given.
local function complete(keys, result)
  -- The menu exists only in Insert mode, so a mapping waits for it there.
  vim.keymap.set("i", "<F2>", function()
    vim.wait(30000, function()
      return #vim.fn.complete_info({ "items" }).items > 0
    end, 20)
  end)
  vim.keymap.set("i", "<F3>", function()
    vim.wait(30000, function()
      return text():find(result or "", 1, true) ~= nil
    end, 20)
  end)
  vim.api.nvim_feedkeys(vim.keycode(keys .. "<C-x><C-o><F2><C-y><F3><Esc>"), "tx", false)
end

local function finish(name)
  io.stdout:write(("\nneovim-%s: %d passed, %d failed\n"):format(name, passed, failed))
  vim.cmd.cquit({ count = failed })
end

vim.o.report = 1000

return {
  apply_action = apply_action,
  await_clean = await_clean,
  await_diagnostic = await_diagnostic,
  complete = complete,
  contains = contains,
  diagnostic = diagnostic,
  equal = equal,
  file_name = file_name,
  finish = finish,
  go_to = go_to,
  open = open,
  plugin_test = plugin_test,
  test = test,
  text = text,
  wait = wait,
}
