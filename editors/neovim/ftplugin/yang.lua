vim.bo.commentstring = "// %s"
vim.bo.comments = "s1:/*,mb:*,ex:*/,://"
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.softtabstop = -1
vim.bo.indentexpr = "v:lua.require'yangls.indent'.of(v:lnum)"
vim.bo.indentkeys = "0{,0},!^F,o,O"
vim.opt_local.iskeyword:append("-")

require("yangls.parser").start(vim.api.nvim_get_current_buf())

vim.b.undo_ftplugin = "setlocal commentstring< comments< expandtab< shiftwidth< softtabstop< indentexpr< indentkeys< iskeyword<"
  .. " | call v:lua.vim.treesitter.stop()"
