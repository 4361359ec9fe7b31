#!/usr/bin/env python3
"""Stands in for the user's own XML or JSON server: it warns once in each document, hovers and formats."""

import json
import sys

START = {"line": 0, "character": 0}
CAPABILITIES = {
    "textDocumentSync": {"openClose": True, "change": 2},
    "hoverProvider": True,
    "documentFormattingProvider": True,
}
RESULTS = {
    "initialize": {"capabilities": CAPABILITIES},
    "textDocument/hover": {"contents": {"kind": "plaintext", "value": "The neighbour explains."}},
    "textDocument/formatting": [{"range": {"start": START, "end": START}, "newText": "\n"}],
}
WARNING = {
    "range": {"start": START, "end": {"line": 0, "character": 1}},
    "severity": 2,
    "code": "neighbour",
    "message": "The neighbour warns.",
}


def send(**message):
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    sys.stdout.buffer.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    sys.stdout.buffer.flush()


def messages():
    length = 0
    for line in sys.stdin.buffer:
        if line.lower().startswith(b"content-length:"):
            length = int(line.split(b":")[1])
        elif not line.strip():
            yield json.loads(sys.stdin.buffer.read(length))


for message in messages():
    method = message.get("method")
    if method == "exit":
        break
    if "id" in message:
        send(id=message["id"], result=RESULTS.get(method))
    elif method in ("textDocument/didOpen", "textDocument/didChange"):
        uri = message["params"]["textDocument"]["uri"]
        send(method="textDocument/publishDiagnostics", params={"uri": uri, "diagnostics": [WARNING]})
