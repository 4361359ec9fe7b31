import * as vscode from "vscode";
import { State, type LanguageClientOptions, type Location } from "vscode-languageclient/node";
import { findServer } from "./binary.ts";
import { Client } from "./client.ts";
import { isModule, MODULES } from "./documents.ts";
import { Problems } from "./problems.ts";
import { referenceLenses } from "./references.ts";

/** The results of the requests that yangls adds to the protocol. */
interface Results {
  "yangls/tree": { text: string; lines: (Location | null)[] };
  "yangls/compare": { baseline: string; markdown: string };
  "yangls/versionStatus": {
    module: string | null;
    revision: string | null;
    version: string | null;
    requiredVersion: string | null;
    class: string | null;
  };
}

/** Long enough that typing costs one request a pause, not one a key. */
const PAUSE_MS = 250;

/** The running server, across restarts. */
export class Server {
  readonly log = vscode.window.createOutputChannel("yangls", { log: true });
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when earlier answers may be out of date. */
  readonly onDidChange = this.changed.event;
  private readonly problems = new Problems();
  private client: Client | undefined;
  private neededFor: "module" | "data" | undefined;
  private restarts = Promise.resolve();
  private pause: NodeJS.Timeout | undefined;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(
      this.log,
      this.changed,
      this.problems.collection,
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isModule(document)) this.announceChange();
      }),
      // Diagnostics also follow what no edit shows: files on disk, settings and commits.
      vscode.languages.onDidChangeDiagnostics(() => {
        this.announceChange();
      }),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration("yangls.server.path")) {
          if (this.isNeeded) void this.restart();
        } else if (event.affectsConfiguration("yangls") && this.client?.isRunning()) {
          const settings = { yangls: serverSettings() };
          void this.client.sendNotification("workspace/didChangeConfiguration", { settings });
        }
      }),
    );
  }

  get isNeeded(): boolean {
    return this.neededFor !== undefined;
  }

  /** Starts the server if that has not been tried, or if it failed for data, of which the user was not told. */
  async need(reason: "module" | "data"): Promise<void> {
    const before = this.neededFor;
    if (before === "module" || before === reason) return;
    this.neededFor = reason;
    if (before) await this.restarts;
    if (!this.client?.isRunning()) await this.restart(reason === "data");
  }

  restart(isQuiet = false): Promise<void> {
    this.neededFor ??= "module";
    this.restarts = this.restarts.then(async () => {
      await this.stop();
      await this.start().catch((error: unknown) => void this.report(error, isQuiet));
    });
    return this.restarts;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(`The server did not stop cleanly: ${String(error)}`);
    });
  }

  /** Rejects if the server is not running. */
  async ask<M extends keyof Results>(method: M, uri: vscode.Uri): Promise<Results[M] | null> {
    await this.restarts;
    if (!this.client?.isRunning()) throw new Error("The yangls server is not running.");
    return this.client.sendRequest(method, { textDocument: { uri: this.client.code2ProtocolConverter.asUri(uri) } });
  }

  private async start(): Promise<void> {
    const command = findServer({
      // VS Code leaves out an untrusted workspace's value: see restrictedConfigurations in package.json.
      setting: vscode.workspace.getConfiguration("yangls").get("server.path", ""),
      bundle: this.context.asAbsolutePath("dist"),
      workspace: vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
      searchPath: process.env.PATH ?? "",
    });
    this.log.info(`Starting ${command}`);
    this.client = new Client("yangls", "yangls", { command, args: ["serve"] }, this.clientOptions());
    this.client.registerFeature(referenceLenses(this.client));
    this.client.visibleDocuments.onClose((closed) => {
      this.problems.forget(closed);
    });
    this.client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) this.announceChange();
    });
    await this.client.start();
  }

  private clientOptions(): LanguageClientOptions {
    return {
      documentSelector: MODULES,
      outputChannel: this.log,
      diagnosticCollectionProvider: this.problems.provider,
      middleware: {
        workspace: {
          configuration: ({ items }) =>
            items.map(({ scopeUri }) => serverSettings(scopeUri ? vscode.Uri.parse(scopeUri) : undefined)),
        },
      },
    };
  }

  private announceChange(): void {
    clearTimeout(this.pause);
    this.pause = setTimeout(() => {
      this.changed.fire();
    }, PAUSE_MS);
  }

  private async report(error: unknown, isQuiet: boolean): Promise<void> {
    const message = messageOf(error);
    this.log.error(message);
    // A text that only looks like data is no reason to bother anybody.
    if (isQuiet) return;
    const choice = await vscode.window.showErrorMessage(message, "Open Settings", "Retry");
    if (choice === "Retry") await this.restart();
    else if (choice) await vscode.commands.executeCommand("workbench.action.openSettings", "yangls.server.path");
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `yangls` section without the keys that only the extension knows, and without empty text fields. */
function serverSettings(scope?: vscode.Uri): Record<string, unknown> {
  const section = vscode.workspace.getConfiguration(undefined, scope).get<{ compatibility?: object }>("yangls", {});
  const filled = (table: object) => Object.entries(table).filter(([, value]) => value !== "");
  const entries = filled(section).filter(([key]) => key !== "server" && key !== "trace");
  return { ...Object.fromEntries(entries), compatibility: Object.fromEntries(filled(section.compatibility ?? {})) };
}
