-- Writes a module that augments ietf-interfaces, from completions and fixes alone. Only the names of
-- new things and the first letters of others are typed. Run by editors/test.sh with the documented setup.
--
-- Menus and snippets need Neovim's main loop, so the test is a coroutine that sends keys and waits.

local STAND_IN = [[
module ietf-interfaces {
  yang-version 1.1;
  namespace "urn:example:stand-in-for-ietf-interfaces";
  prefix if;
  identity interface-type;
  container interfaces {
    list interface {
      key "name";
      leaf name { type string; }
      leaf enabled { type boolean; }
    }
  }
}]]

local EXPECTED = [[
module acme-optics {
  yang-version 1.1;
  namespace "urn:example:acme-optics";
  prefix optics;

  import ietf-yang-types {
    prefix yang;
  }
  import ietf-interfaces {
    prefix if;
  }
  import ietf-inet-types {
    prefix inet;
  }

  description
    "What this models.";

  revision TODAY {
    description
      "Initial revision.";
  }

  feature tunable;

  typedef channel {
    type string;
  }

  augment "/if:interfaces/if:interface" {
    when "if:enabled = 'true'";
    leaf power {
      type decimal64 {
        fraction-digits 2;
      }
    }
    leaf peer {
      type leafref {
        path "/if:interfaces/if:interface/if:name";
      }
    }
    leaf tuned {
      type yang:date-and-time;
    }
    leaf monitor {
      type inet:ipv4-address;
    }
    leaf channel {
      type channel;
      if-feature tunable;
    }
  }
}]]

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

local function pause()
  local test = coroutine.running()
  vim.defer_fn(function()
    coroutine.resume(test)
  end, 20)
  coroutine.yield()
end

local function wait(what, condition)
  for _ = 1, 1500 do
    local result = condition()
    if result then
      return result
    end
    pause()
  end
  error("timed out on " .. what, 2)
end

local function await_text(part)
  wait(part, function()
    return text():find(part, 1, true)
  end)
end

--- Returns when Neovim has dealt with the keys.
local function press(keys)
  vim.g.pressed = false
  vim.api.nvim_input(keys .. "<Cmd>let g:pressed = v:true<CR>")
  wait(keys, function()
    return vim.g.pressed
  end)
  pause()
end

--- Types `keys`, opens the menu and accepts its first item, which has to be `label`.
local function accept(keys, label, result)
  press(keys .. "<C-x><C-o>")
  local first = wait("the menu after " .. keys, function()
    return vim.fn.complete_info({ "items" }).items[1]
  end)
  assert(first.abbr == label, ("after %s, %s comes before %s"):format(keys, first.abbr, label))
  press("<C-y>")
  await_text(result or label)
end

--- As `accept`, for a snippet whose first placeholder is then selected.
local function expand(keys, label, result)
  accept(keys, label, result)
  wait("the placeholder of " .. label, function()
    return vim.fn.mode() == "s"
  end)
end

--- Leaves any snippet, and opens a line below the one that is `offset` after the last with `needle`.
local function open_line(needle, offset)
  vim.snippet.stop()
  press("<Esc>G$")
  local line = vim.fn.search("\\V" .. needle, "bW")
  assert(line > 0, "no " .. needle)
  press(("%dGo"):format(line + (offset or 0)))
end

local function diagnostics()
  local client = vim.lsp.get_clients({ bufnr = 0, name = "yangls" })[1]
  local params = { textDocument = vim.lsp.util.make_text_document_params(0) }
  local report
  client:request("textDocument/diagnostic", params, function(_, result)
    report = result
  end, 0)
  return wait("diagnostics", function()
    return report
  end).items
end

--- Applies the action whose title starts so, at the one error that there is.
local function fix(title, result)
  vim.snippet.stop()
  press("<Esc>")
  local errors = vim.tbl_filter(function(each)
    return each.severity == vim.diagnostic.severity.ERROR
  end, diagnostics())
  assert(#errors == 1, vim.inspect(errors))
  vim.api.nvim_win_set_cursor(0, { errors[1].range.start.line + 1, errors[1].range.start.character })
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return vim.startswith(action.title, title)
    end,
  })
  await_text(result)
end

--- Starts a leaf, and selects its type.
local function leaf(keys, name)
  expand(keys, "leaf", "leaf name")
  press(name .. "<Tab>")
end

local function write_module()
  vim.fn.writefile(vim.split(STAND_IN, "\n"), "ietf-interfaces.yang")
  vim.cmd.edit("acme-optics.yang")
  wait("the server", function()
    return vim.bo.omnifunc ~= ""
  end)
  assert(#diagnostics() == 0, "an empty file has diagnostics")

  expand("i", "module", "module acme-optics {")
  open_line("prefix optics;")
  expand("imp", "import", "import module {")
  accept("ietf-yang-t", "ietf-yang-types", "prefix yang;")

  open_line("Initial revision", 1)
  expand("aug", "augment", 'augment "target-node"')
  accept("/int", "if:interfaces", "import ietf-interfaces")
  accept("/", "if:interface", '"/if:interfaces/if:interface"')

  open_line("augment")
  expand("wh", "when", 'when "condition"')
  accept("en", "if:enabled")
  accept(" = 't", "true", "= 'true")
  press("'")

  open_line("when")
  leaf("le", "power")
  expand("dec", "decimal64", "fraction-digits 1;")
  press("2")

  open_line("fraction-digits", 2)
  leaf("", "peer")
  expand("le", "leafref", 'path "value";')
  accept("/", "if:interfaces", 'path "/if:interfaces"')
  accept("/", "if:interface", 'path "/if:interfaces/if:interface"')
  accept("/", "if:name")

  open_line("path", 2)
  leaf("", "tuned")
  accept("da", "yang:date-and-time")

  open_line("date-and-time", 1)
  leaf("", "monitor")
  press("ipv4-address")
  fix('Import "ietf-inet-types"', "type inet:ipv4-address;")

  open_line("ipv4-address", 1)
  leaf("", "channel")
  press("channel")
  fix("Create typedef", "typedef channel")
  open_line("type channel")
  expand("if", "if-feature", "if-feature feature")
  press("tunable")
  fix("Create feature", "feature tunable;\n\n")

  vim.lsp.buf.format({ timeout_ms = 30000 })
  local expected = EXPECTED:gsub("TODAY", assert(text():match("revision (%d+%-%d+%-%d+)")))
  assert(text() == expected, vim.diff(expected, text()))
  vim.cmd("silent write")
  local check = vim.system({ "yangls", "check", "--deny-warnings", "acme-optics.yang" }):wait()
  assert(check.code == 0, check.stdout .. check.stderr)
end

-- Neovim would stop for a message that does not fit, and print each change of mode.
vim.o.cmdheight = 10
vim.o.showmode = false

coroutine.wrap(function()
  pause()
  local ok, problem = xpcall(write_module, debug.traceback)
  local name = "a module is written from completions and fixes alone"
  io.stdout:write(ok and ("\nok    %s\n"):format(name) or ("\nFAIL  %s\n%s\n%s\n"):format(name, problem, text()))
  vim.cmd.cquit({ count = ok and 0 or 1 })
end)()
