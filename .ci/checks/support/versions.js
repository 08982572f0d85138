import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./commands.js";

const versionIn = (source) => readFileSync(join(source, "pom.xml"), "utf8").match(/<version>(.*?)</)[1];

export const VERSION = versionIn(ROOT);

/** The unpacked archive that `mvn package` leaves in a tree. */
export function homeIn(source) {
  const name = `tandem-${versionIn(source)}`;
  return join(source, "deploy/target", name, name);
}

export const isLater = (version, other) => version.localeCompare(other, "en", { numeric: true }) > 0;

/** The lines of .ci/releases. */
export const RECORDED = readFileSync(join(ROOT, ".ci/releases"), "utf8")
  .split("\n")
  .filter((line) => line.trim() && !line.startsWith("#"))
  .map((line) => line.trim().split(/\s+/))
  .map(([version, format, commit]) => ({ version, format: Number(format), commit }));
