"""Checks the languages.toml that the documented setup leaves, which needs no Helix. Run by editors/test.sh."""

import os
import subprocess
import tomllib
from pathlib import Path

# Those of Helix 25.01, which rejects the whole file for a name that it does not know.
FEATURES = set(
    """format goto-declaration goto-definition goto-type-definition goto-reference goto-implementation
    signature-help hover document-highlight completion code-action workspace-command document-symbols
    workspace-symbols diagnostics rename-symbol inlay-hints""".split()
)
FILE = Path.home() / ".config/helix/languages.toml"


def servers_after_setup(own_settings):
    FILE.parent.mkdir(parents=True, exist_ok=True)
    FILE.write_text(own_settings)
    subprocess.run(["bash", "-ec", os.environ["SETUP"]], cwd=os.environ["SOURCE"], check=True)
    # Of two entries for a language, Helix takes the later list.
    return {it["name"]: it["language-servers"] for it in tomllib.loads(FILE.read_text())["language"]}


servers = servers_after_setup("")
assert servers["yang"] == ["yangls"]
assert servers["json"][0] == "vscode-json-language-server"
for language in ("xml", "json"):
    entry = servers[language][-1]
    left_out = set(entry["except-features"])
    assert entry["name"] == "yangls"
    assert {"format", "rename-symbol", "document-symbols"} <= left_out <= FEATURES
    assert not left_out & {"diagnostics", "completion", "hover", "goto-definition", "code-action"}
print("ok    yangls joins XML and JSON, and neither formats nor renames there")

servers = servers_after_setup('[[language]]\nname = "xml"\nlanguage-servers = ["lemminx"]\n')
assert servers["xml"] == ["lemminx"]
assert servers["json"][-1]["name"] == "yangls"
print("ok    the user's own list of servers is kept")
