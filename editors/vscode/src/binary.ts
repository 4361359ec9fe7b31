import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";

export interface Places {
  /** The value of `yangls.server.path`. */
  setting: string;
  /** The folder for the binary inside the extension. */
  bundle: string;
  /** What a relative setting starts from; absent unless the workspace is trusted. */
  workspace: string | undefined;
  /** The value of `PATH`. */
  searchPath: string;
}

/** The absolute path of the server, or an error whose message tells the user what to do. */
export function findServer({ setting, bundle, workspace, searchPath }: Places): string {
  // A relative entry would be looked up in the workspace, which may not be trusted.
  const folders = searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  if (setting === "") {
    const found = executable([bundle, ...folders], "yangls");
    if (found !== undefined) return found;
    throw new Error(
      "The yangls server is not on PATH. Install it with `cargo install --locked --path .` " +
        "in the yangls source folder, or set yangls.server.path.",
    );
  }

  const name = setting.replace(/^~(?=[/\\])/, () => os.homedir());
  let found;
  if (path.basename(name) === name) found = executable(folders, name);
  else if (path.isAbsolute(name)) found = executable([path.dirname(name)], name);
  else if (workspace !== undefined) found = executable([workspace], name);
  if (found !== undefined) return found;
  throw new Error(`yangls.server.path is "${setting}", which is not an executable file.`);
}

function executable(folders: string[], name: string): string | undefined {
  const names = process.platform === "win32" ? [`${name}.exe`, name] : [name];
  return folders.flatMap((folder) => names.map((each) => path.resolve(folder, each))).find(isExecutable);
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
