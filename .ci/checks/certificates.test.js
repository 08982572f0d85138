// Java refuses a key that spells its curve out rather than naming it, as one from LibreSSL may.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, run, scratch } from "./support/commands.js";
import { serve } from "./support/server.js";

// Debian has no LibreSSL, so this makes that OpenSSL's default. A later option overrides it.
const bin = scratch();
const OPENSSL = `#!/bin/sh
command=$1
shift
case "$command $*" in
  ecparam*) set -- -param_enc explicit "$@" ;;
  req*"-newkey ec"*) set -- -pkeyopt ec_param_enc:explicit "$@" ;;
esac
exec /usr/bin/openssl "$command" "$@"
`;
writeFileSync(join(bin, "openssl"), OPENSSL, { mode: 0o755 });

const manual = readFileSync(join(ROOT, "docs/operate/security.md"), "utf8");
const RECIPES = {
  "make-secrets.sh": { args: [join(ROOT, "deploy/docker/make-secrets.sh"), "."], files: "secrets/tls" },
  "the manual": { args: ["-c", manual.match(/^openssl req[^`]*/m)[0]], files: "server" },
};

for (const [name, { args, files }] of Object.entries(RECIPES)) {
  test(`the key from ${name} has a named curve, and the server takes it`, async () => {
    const cwd = scratch();
    await run(["sh", ...args], { cwd, env: { PATH: `${bin}:${process.env.PATH}` } });
    const { stdout } = await run(["openssl", "pkey", "-in", `${files}.key`, "-noout", "-text_pub"], { cwd });
    assert.match(stdout, /ASN1 OID: prime256v1/);
    await (await serve(`--tls-cert=${cwd}/${files}.crt`, `--tls-key=${cwd}/${files}.key`)).stop();
  });
}
