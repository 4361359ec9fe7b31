import * as fs from "node:fs/promises";
import * as path from "node:path";

/** A name with its module comes first, or holds other nodes. The scripts of package.json do neither. */
const QUALIFIED_MEMBER = /^\s*\{\s*"@?[a-z_][\w.-]*:|"[a-z_][\w.-]*:[a-z_][\w.-]*"\s*:\s*[{[]/i;
const NAMESPACE = /xmlns[\w.:-]*\s*=\s*["']([^"']+)/g;

/** What the start of a text looks like. With any other namespace, XML is data only if there are modules near. */
export function appearance(language: string, start: string): "data" | "namespaced" | "other" {
  if (language !== "xml") return QUALIFIED_MEMBER.test(start) ? "data" : "other";
  const namespaces = Array.from(start.matchAll(NAMESPACE), ([, uri = ""]) => uri);
  if (namespaces.some((uri) => /^urn:|yang/i.test(uri))) return "data";
  return namespaces.length > 0 ? "namespaced" : "other";
}

/** Whether the nearest yangls.toml above the file has a `[[data]]` entry. */
export async function namesData(file: string): Promise<boolean> {
  const folder = path.dirname(file);
  if (folder === file) return false;
  const settings = await fs.readFile(path.join(folder, "yangls.toml"), "utf8").catch(() => undefined);
  return settings === undefined ? namesData(folder) : /^[ \t]*(\[\[\s*data\s*\]\]|data\s*=)/m.test(settings);
}
