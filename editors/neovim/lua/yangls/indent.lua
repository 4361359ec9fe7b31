-- Indentation that works without the parser too. Neovim itself does not read indents.scm: nvim-treesitter does.
local M = {}

local function code(lnum)
  return vim.trim((vim.fn.getline(lnum):gsub("^//.*", ""):gsub("%s//.*", "")))
end

local function ends_statement(lnum)
  return code(lnum) == "" or code(lnum):find("[;{}]$") or code(lnum):find("%*/$")
end

--- Whether the line starts inside a string or a comment, as far as a built parser can tell.
local function continues_text(lnum)
  local parser = vim.treesitter.get_parser(0, nil, { error = false })
  if not parser then
    return false
  end
  local node = parser:parse()[1]:root():named_descendant_for_range(lnum - 1, 0, lnum - 1, 0)
  return node:start() < lnum - 1 and (node:type() == "comment" or node:type():find("quoted_string$") ~= nil)
end

--- The first line of the statement that `lnum` belongs to.
local function statement_start(lnum)
  local above = vim.fn.prevnonblank(lnum - 1)
  while above > 0 and (not ends_statement(above) or continues_text(lnum)) do
    lnum, above = above, vim.fn.prevnonblank(above - 1)
  end
  return lnum
end

---@param lnum integer
---@return integer columns -1 keeps the line as it is
function M.of(lnum)
  local above = vim.fn.prevnonblank(lnum - 1)
  if above == 0 then
    return 0
  end
  if continues_text(lnum) then
    return -1
  end
  local start, step = statement_start(above), vim.fn.shiftwidth()
  if not ends_statement(above) then
    -- Later lines may be inside a string, whose value depends on their indentation.
    local bare_keyword = start == above and code(above):find("^[%w_.:-]+$")
    return bare_keyword and vim.fn.indent(above) + step or -1
  end
  local opens = code(above):find("{$") and step or 0
  local closes = code(lnum):find("^}") and step or 0
  return math.max(0, vim.fn.indent(start) + opens - closes)
end

return M
