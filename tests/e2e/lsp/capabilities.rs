//! What the clients of these tests declare.

use serde_json::{Value, json};

/// Everything that the server can use. It pulls diagnostics and counts in UTF-16.
pub fn full() -> Value {
    let refresh = json!({ "refreshSupport": true });
    json!({
        "window": { "workDoneProgress": true, "showDocument": { "support": true } },
        "workspace": {
            "configuration": true,
            "workspaceFolders": true,
            "didChangeWatchedFiles": { "dynamicRegistration": true },
            "workspaceEdit": {
                "documentChanges": true,
                "resourceOperations": ["create", "rename", "delete"],
                "changeAnnotationSupport": {},
            },
            "symbol": { "tagSupport": { "valueSet": [1] } },
            "diagnostics": refresh,
            "inlayHint": refresh,
            "semanticTokens": refresh,
            "codeLens": refresh,
        },
        "textDocument": {
            "diagnostic": {},
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1, 2] } },
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "completion": {
                "completionItem": {
                    "snippetSupport": true,
                    "documentationFormat": ["markdown"],
                    "tagSupport": { "valueSet": [1] },
                },
            },
            "definition": { "linkSupport": true },
            "typeDefinition": { "linkSupport": true },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "tagSupport": { "valueSet": [1] } },
            "codeAction": { "isPreferredSupport": true },
            "rename": { "prepareSupport": true },
        },
    })
}

/// No more than it takes to be offered pulling.
pub fn pulling() -> Value {
    let workspace = json!({ "diagnostics": { "refreshSupport": true } });
    json!({ "textDocument": { "diagnostic": {} }, "workspace": workspace })
}

/// Those of a later Helix, which pulls the diagnostics of documents but never of the workspace.
pub fn pulling_helix() -> Value {
    let mut capabilities = helix();
    capabilities["textDocument"]["diagnostic"] = json!({ "relatedDocumentSupport": true });
    capabilities["workspace"]["diagnostic"] = json!({ "refreshSupport": true });
    capabilities
}

/// Those of Helix 25.01, which is pushed its diagnostics and prefers UTF-8.
pub fn helix() -> Value {
    let fixed = json!({ "dynamicRegistration": false });
    json!({
        "general": { "positionEncodings": ["utf-8", "utf-32", "utf-16"] },
        "window": { "workDoneProgress": true },
        "workspace": {
            "applyEdit": true,
            "configuration": true,
            "didChangeConfiguration": fixed,
            "didChangeWatchedFiles": { "dynamicRegistration": true, "relativePatternSupport": false },
            "executeCommand": fixed,
            "fileOperations": { "didRename": true, "willRename": true },
            "inlayHint": { "refreshSupport": false },
            "symbol": fixed,
            "workspaceEdit": {
                "documentChanges": true,
                "failureHandling": "abort",
                "normalizesLineEndings": false,
                "resourceOperations": ["create", "rename", "delete"],
            },
            "workspaceFolders": true,
        },
        "textDocument": {
            "codeAction": {
                "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [
                    "", "quickfix", "refactor", "refactor.extract", "refactor.inline",
                    "refactor.rewrite", "source", "source.organizeImports",
                ] } },
                "dataSupport": true,
                "disabledSupport": true,
                "isPreferredSupport": true,
                "resolveSupport": { "properties": ["edit", "command"] },
            },
            "completion": {
                "completionItem": {
                    "deprecatedSupport": true,
                    "insertReplaceSupport": true,
                    "resolveSupport": { "properties": ["documentation", "detail", "additionalTextEdits"] },
                    "snippetSupport": true,
                    "tagSupport": { "valueSet": [1] },
                },
                "completionItemKind": {},
            },
            "formatting": fixed,
            "hover": { "contentFormat": ["markdown"] },
            "inlayHint": fixed,
            "publishDiagnostics": { "tagSupport": { "valueSet": [1, 2] }, "versionSupport": true },
            "rename": { "honorsChangeAnnotations": false, "prepareSupport": true },
        },
    })
}
