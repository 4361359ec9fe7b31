#!/usr/bin/env bash
# Run by editors/test.sh, as a new user who has run the documented setup, in a git repository of editors/test/workspace.
set -euo pipefail

[[ -f ~/.config/helix/runtime/grammars/yang.so ]] || { echo "FAIL  the documented setup built no grammar" && exit 1; }

terminal() { tmux -S ~/tmux.socket "$@"; }
keys() {
  for key; do
    terminal send-keys "$key"
    sleep 0.2 # Or Escape and the next key would be read as one Alt key.
  done
}
await() {
  for _ in {1..150}; do
    terminal capture-pane -p >~/screen
    if grep -qF -- "$1" ~/screen; then
      echo "ok    $2"
      return
    fi
    sleep 0.2
  done
  echo "FAIL  $2: no \"$1\" on the screen"
  cat ~/screen
  exit 1
}

terminal new-session -d -x 160 -y 50 hx acme-ports.yang
trap 'terminal kill-server' EXIT
await "module acme-ports" "Helix starts"

keys /speed-mbps Enter ';' :tree-sitter-scopes Enter
await unquoted_string "the grammar loads"

keys Escape '/1-2' Enter ';'
await 2.1.0 "an import range that admits no version is an error"

keys /ietf:hardware Enter c ietf:rout C-x
await ietf:routing "tag completion"

keys Escape Escape /speed-mbps Enter ';' Space k
await "Too coarse for slow links" "hover gives the status reason"

keys Escape g d
await "typedef speed-mbps" "go to definition"

keys g e O 'leaf z {' Enter description Enter '"one' Right ';' Enter 'units s;' Escape ":write typed.txt" Enter
sleep 1
diff <(grep -A3 'leaf z' typed.txt) - <<'END'
  leaf z {
    description
      "one";
    units s;
END
echo "ok    a description is indented"

keys ":open acme-clock@1.0.0.yang" Enter
await "module acme-clock" "another file opens"
sleep 2
keys ']' d Space a
await Rename "the file-name fix is offered"
keys Enter
sleep 2
[[ $(echo acme-clock*) == acme-clock@1.1.0.yang ]]
echo "ok    the file is renamed"

for data in links.xml links.json; do
  keys ":open $data" Enter /9000 Enter ';'
  await "The frame is too large" "$data has a diagnostic"
  keys ":buffer-close" Enter
done
