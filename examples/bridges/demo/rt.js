import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { freePort, launch } from "./programs.js";

const SERVER = "/usr/share/request-tracker5/libexec/rt-server";
const SETUP = "/usr/sbin/rt-setup-database-5";

/**
 * Starts Debian's Request Tracker on loopback. It reads no site's configuration, sends no mail, and
 * keeps all that it writes in `folder`.
 * @param {string} folder
 * @param {NodeJS.ProcessEnv} [environment] More variables for RT's processes.
 */
export async function startRt(folder, environment) {
  if (!existsSync(SERVER)) {
    throw new Error("Request Tracker is missing. Install Debian's request-tracker5, rt5-standalone and rt5-db-sqlite.");
  }
  const port = await freePort();
  const env = {
    ...environment,
    RT_SITE_CONFIG: join(folder, "RT_SiteConfig.pm"),
    RT_SITE_CONFIG_DIR: join(folder, "none"),
    DEMO: folder,
  };
  for (const name of ["none", "mason", "sessions"]) mkdirSync(join(folder, name), { recursive: true });
  writeFileSync(
    env.RT_SITE_CONFIG,
    `Set($rtname, 'demo');
Set($Organization, 'example.com');
Set($CorrespondAddress, 'support@example.com');
Set($CommentAddress, 'comments@example.com');
Set($Timezone, 'Europe/Rome');
Set($WebDomain, '127.0.0.1');
Set($WebPort, ${port});
Set($WebPath, '');
Set($WebSecureCookies, 0);
Set($DatabaseType, 'SQLite');
Set($DatabaseName, "$ENV{DEMO}/rt.sqlite");
Set($MailCommand, sub { 1 });
Set($LogToSyslog, undef);
Set($LogToSTDERR, 'warning');
Set($BcryptCost, 4);
Set(@LexiconLanguages, 'en');
Set(%GnuPG, Enable => 0);
$RT::VarPath = $ENV{DEMO};
$RT::MasonDataDir = "$ENV{DEMO}/mason";
$RT::MasonSessionDir = "$ENV{DEMO}/sessions";
1;
`,
  );

  const log = join(folder, "rt.log");
  const data = fileURLToPath(new URL("rt-data.pl", import.meta.url));
  for (const action of [["init"], ["insert", "--datafile", data]]) {
    const setup = launch([SETUP, "--dba-password", "none", "--action", ...action], log, env);
    if ((await setup.exited) !== 0) throw new Error(`RT's database could not be made:\n${setup.said()}`);
  }
  const server = launch([SERVER, "--host", "127.0.0.1", "--port", `${port}`, "--max-workers", "3"], log, env);
  const url = `http://127.0.0.1:${port}`;
  await server.serves(`${url}/REST/2.0/rt`);
  const token = server.said().match(/^.*token: (\S+)$/m)?.[1];
  if (!token) throw new Error(`RT made no token:\n${server.said()}`);
  return { url, token, stop: server.stop };
}
