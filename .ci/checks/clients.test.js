import assert from "node:assert/strict";
import { cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { ROOT, run, scratch } from "./support/commands.js";
import { lateProxy } from "./support/late-proxy.js";
import { lossyProxy } from "./support/lossy-proxy.js";
import { call, makeSecrets, serve } from "./support/server.js";

// The examples are built in a copy, so that nothing generated lands in the checkout.
const copy = scratch();
for (const folder of ["examples/clients", "proto/src/main/proto"]) {
  cpSync(join(ROOT, folder), join(copy, folder), { recursive: true });
}
const contract = join(copy, "proto/src/main/proto");
const protos = readdirSync(join(contract, "tandem/v1")).map((file) => `tandem/v1/${file}`);

// Python and Go use Debian's packages, so that CI needs neither PyPI nor a Go module proxy.
mkdirSync(join(copy, "go/src/example.com"), { recursive: true });
symlinkSync(join(copy, "examples/clients/go"), join(copy, "go/src/example.com/tandem-client"));

const CLIENTS = {
  python: {
    build: [
      ...["protoc", "-I", contract, "--python_out=.", "--grpc_python_out=."],
      ...["--plugin=protoc-gen-grpc_python=/usr/bin/grpc_python_plugin", ...protos],
    ],
    start: (target) => ["/usr/bin/python3", "client.py", target],
  },
  node: {
    build: ["npm", "ci", "--no-audit", "--no-fund"],
    start: (target) => ["npm", "start", "--", target],
  },
  go: {
    env: {
      GO111MODULE: "off",
      GOPATH: `${copy}/go:/usr/share/gocode`,
      GOCACHE: `${copy}/go/cache`,
      GRPC_GO_RETRY: "on", // Debian's grpc-go is from before retries were on by default.
    },
    build: ["go", "generate"],
    start: (target) => ["go", "run", ".", target],
  },
  java: {
    build: ["mvn", "--batch-mode", "--quiet", "compile"],
    start: (target) => ["mvn", "--batch-mode", "--quiet", "exec:java", `-Dexec.args=${target}`],
  },
};

const secrets = await makeSecrets();

for (const [language, { build, start, env }] of Object.entries(CLIENTS)) {
  describe(`the ${language} client`, () => {
    const desk = `example-${language}`;
    const cwd = join(copy, "examples/clients", language);
    const client = (target, more) => run(start(target), { cwd, env: { ...env, ...more } });
    const overTls = (token) => ({ TANDEM_TLS_CA: secrets.certificate, TANDEM_TOKEN: token });
    let server;

    before(async () => {
      await run(build, { cwd, env });
      server = await serve(...secrets.tlsOptions, secrets.tokenOption);
    });
    after(() => server?.stop());

    async function assertClosed(tasks) {
      const json = await server.tandem(["desk", "show", desk, "--json"], overTls(secrets.token("read")));
      const snapshot = JSON.parse(json);
      const total = (name) => Number(snapshot.totals[name]);
      assert.equal(Number(snapshot.tasks), tasks);
      assert.equal(total("closed_by_bot") + total("closed_by_agent"), tasks);
      assert.ok(total("closed_by_bot") > 0, "the bot resolved some");
      assert.ok(total("routed_to_bot") > total("closed_by_bot"), "the bot failed on some");
      assert.ok(total("routed_to_human") > 0, "some went straight to people");
      assert.equal(Number(snapshot.agents_on_duty), 0);
    }

    test("closes each ticket once, though replies are lost", async (t) => {
      const proxy = await lossyProxy(server.target, secrets.certificate);
      t.after(proxy.close);

      const { stdout } = await client(proxy.target, { TANDEM_TOKEN: secrets.token("admin") });

      await assertClosed(20);
      assert.ok(proxy.seen.lost > 10);
      assert.doesNotMatch(stdout, /CONFLICT|UNKNOWN_TASK/);
      for (const headers of proxy.seen.calls) {
        assert.equal(headers["tandem-desk"], desk);
        assert.ok(headers["grpc-timeout"], `${headers[":path"]} has a deadline`);
      }
    });

    test("runs again over TLS, with a token that may not create desks", async () => {
      await client(server.target, overTls(secrets.token("decide")));
      await assertClosed(40);
    });

    // The others leave this to the service config, which grpc-js does not obey.
    if (language === "node") {
      test("waits for a server that is away at first", async (t) => {
        const proxy = await lateProxy(server.target);
        t.after(proxy.close);
        await client(proxy.target, overTls(secrets.token("decide")));
        await assertClosed(60);
      });
    }

    test("says so when its token is wrong", async () => {
      await assert.rejects(client(server.target, overTls("wrong")), /unauthenticated/i);
    });
  });
}

test("buf curl makes a first call with no contract at hand", async (t) => {
  const server = await serve();
  t.after(server.stop);

  await call(server, "AdminService/CreateDesk", { desk: { name: "support" } });
  const task = { id: "T-1", type: "billing" };
  const { routing } = await call(server, "PolicyService/Decide", { desk: "support", task });

  assert.match(routing.route, /^ROUTE_(BOT|HUMAN)$/);
  assert.ok(routing.reason);
});
