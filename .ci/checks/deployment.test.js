// Checks the deployment files as far as that is possible with no container engine or cluster.

import assert from "node:assert/strict";
import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import https from "node:https";
import { basename, join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import dockerfile from "dockerfile-utils";
import YAML from "yaml";
import { ROOT, run, scratch } from "./support/commands.js";
import { freePort } from "./support/ports.js";
import { makeSecrets, RELEASE, serve, start } from "./support/server.js";

/** A copy of the deployment files, without the secrets of whoever runs the checks. */
function copyOfDeploy() {
  const copy = join(scratch(), "deploy");
  for (const folder of ["docker", "kubernetes", "prometheus", "systemd"]) {
    const filter = (path) => !["secrets", ".env"].includes(basename(path));
    cpSync(join(ROOT, "deploy", folder), join(copy, folder), { recursive: true, filter });
  }
  return copy;
}

const copy = copyOfDeploy();
const read = (file) => readFileSync(join(copy, file), "utf8");
const readYaml = (file) => YAML.parse(read(file), { merge: true });
const secrets = await makeSecrets(join(copy, "docker"));

/** Points a file's absolute paths at this machine's copies, and gives its path. */
function localised(file) {
  const text = read(file).replaceAll("/run/secrets", secrets.folder).replaceAll("/opt/tandem", RELEASE);
  writeFileSync(join(copy, file), text);
  return join(copy, file);
}

/** Starts the server with a container's arguments, but on loopback and with local secrets. */
function serveAs([command, ...options]) {
  assert.equal(command, "serve");
  return serve(
    ...options
      .filter((option) => !/^--(host|port|http-port)=/.test(option))
      .map((option) => option.replace(/=\/.*\//, `=${secrets.folder}/`)),
  );
}

async function status(server, path, certificate = secrets.certificate) {
  const request = https.get(new URL(path, server.page), { ca: readFileSync(certificate) });
  const [response] = await once(request, "response");
  return response.resume().statusCode;
}

test("the Dockerfile is well formed, copies what a release has, and drops root", () => {
  const text = read("docker/Dockerfile");
  assert.deepEqual(dockerfile.validate(text), []);
  const sources = [...text.matchAll(/^COPY (\S+)/gm)].map(([, source]) => source);
  assert.deepEqual(sources.filter((source) => existsSync(join(RELEASE, source))).sort(), ["bin", "conf", "lib"]);
  assert.match(text, /^USER [1-9]\d*:[1-9]\d*$/m);
});

/** What Compose makes of a copy's file, when it is named as the manual does. */
async function composed(deploy, env) {
  const command = [join(ROOT, ".ci/tools/bin/docker-compose"), "--file", "deploy/docker/compose.yaml", "config"];
  return YAML.parse((await run(command, { cwd: join(deploy, ".."), env })).stdout);
}

test("the Compose file is valid, and has no password of its own", async () => {
  assert.match((await composed(copy)).services.postgres.environment.POSTGRES_PASSWORD, /^\w{48}$/);
  await assert.rejects(composed(copy, { POSTGRES_PASSWORD: "" }), /make-secrets/);
});

test("a new Compose project is named tandem", async () => {
  const { name, volumes } = await composed(copy);
  assert.deepEqual([name, volumes.postgres.name], ["tandem", "tandem_postgres"]);
});

test("a Compose project that 0.2.0 set up keeps its volumes and its password", async () => {
  const deploy = copyOfDeploy();
  await makeSecrets(join(deploy, "docker"));
  writeFileSync(join(deploy, "docker/.env"), "POSTGRES_PASSWORD=earlier\n");

  await makeSecrets(join(deploy, "docker"));

  const { services, volumes } = await composed(deploy);
  assert.deepEqual([volumes.postgres.name, volumes.prometheus.name], ["docker_postgres", "docker_prometheus"]);
  assert.equal(services.postgres.environment.POSTGRES_PASSWORD, "earlier");
});

/** The text of each secret in a folder, by its file's name. */
function secretsIn(folder) {
  const files = [".env", ...readdirSync(join(folder, "secrets")).map((name) => `secrets/${name}`)];
  return Object.fromEntries(files.map((file) => [basename(file), readFileSync(join(folder, file), "utf8")]));
}

test("renewing the certificate as the manual says changes no other secret", async (t) => {
  const deploy = copyOfDeploy();
  const folder = join(deploy, "docker");
  const { tlsOptions, certificate } = await makeSecrets(folder);
  const before = secretsIn(folder);
  const manual = readFileSync(join(ROOT, "docs/operate/deployment.md"), "utf8");
  const steps = manual.match(/^### Renewing the certificate.*?^```sh\n(.*?)^docker /ms)[1];

  await run(["sh", "-ec", steps], { cwd: join(deploy, "..") });

  const after = secretsIn(folder);
  assert.deepEqual(
    Object.keys(before).filter((name) => before[name] !== after[name]),
    ["tls.crt", "tls.key"],
  );
  assert.ok(new X509Certificate(after["tls.crt"]).checkHost("tandem-2"));
  const server = await serve(...tlsOptions);
  t.after(server.stop);
  assert.equal(await status(server, "/readyz", certificate), 200);
});

test("make-secrets.sh keeps the secrets that exist, and makes no second password", async () => {
  const folder = scratch();
  await makeSecrets(folder);
  const before = secretsIn(folder);
  await makeSecrets(folder);
  assert.deepEqual(secretsIn(folder), before);

  rmSync(join(folder, ".env"));
  await assert.rejects(makeSecrets(folder), /no \.env/);
  assert.ok(!existsSync(join(folder, ".env")));
});

test("a Compose replica's command starts a guarded server", async (t) => {
  const server = await serveAs(readYaml("docker/compose.yaml").services["tandem-1"].command);
  t.after(server.stop);
  assert.equal(await status(server, "/readyz"), 200);
  assert.equal(await status(server, "/metrics"), 401);
});

test("HAProxy accepts its configuration", async () => {
  const file = localised("docker/haproxy.cfg");
  writeFileSync(file, read("docker/haproxy.cfg").replaceAll(/tandem-\d:/g, "127.0.0.1:"));
  await run(["haproxy", "-c", "-f", file]);
});

test("Prometheus accepts its configuration", async () => {
  await run(["promtool", "check", "config", localised("prometheus/prometheus.yml")]);
});

test("the Kubernetes manifests fit the API's schemas", async () => {
  const { resources } = readYaml("kubernetes/kustomization.yaml");
  for (const file of resources) {
    const manifest = readYaml(`kubernetes/${file}`);
    const models = await import(`kubernetes-models/${manifest.apiVersion}/${manifest.kind}`);
    new models[manifest.kind](manifest).validate();
  }
});

test("a pod passes its probes, then drains within its grace period", async (t) => {
  const pod = readYaml("kubernetes/deployment.yaml").spec.template.spec;
  const { args, startupProbe, livenessProbe, readinessProbe } = pod.containers[0];
  const drain = Number(args.join(" ").match(/--drain=(\d+)s/)[1]);
  assert.ok(readinessProbe.periodSeconds * readinessProbe.failureThreshold < drain);
  assert.ok(drain < pod.terminationGracePeriodSeconds);

  const server = await serveAs(args);
  t.after(server.stop);
  for (const { httpGet } of [startupProbe, livenessProbe, readinessProbe]) {
    assert.equal(httpGet.scheme, "HTTPS");
    assert.equal(await status(server, httpGet.path), 200);
  }

  const stopped = server.stop();
  while ((await status(server, readinessProbe.httpGet.path)) === 200) await sleep(50);
  assert.equal(await status(server, livenessProbe.httpGet.path), 200);
  assert.equal(await stopped, 0);
});

test("systemd has nothing to say about the unit", async () => {
  // It reports a misspelt setting, but still exits with 0.
  const { stderr } = await run(["systemd-analyze", "verify", localised("systemd/tandem.service")]);
  assert.doesNotMatch(stderr, /tandem/);
});

/** The unit's command, with its variables filled in as systemd would, given those of tandem.env. */
function unitCommand(fromFile) {
  const unit = readFileSync(join(ROOT, "deploy/systemd/tandem.service"), "utf8").replaceAll("/opt/tandem", RELEASE);
  const defaults = [...unit.matchAll(/^Environment=(\w+)=(.*)/gm)].map(([, name, value]) => [name, value]);
  const variables = { ...Object.fromEntries(defaults), ...fromFile };
  const command = unit.match(/^ExecStart=(.*)/m)[1].replace(/\$\{?(\w+)\}?/g, (_, name) => variables[name] ?? "");
  return command.trim().split(/ +/);
}

test("the unit serves HTTP on 8080, or on the port in tandem.env", async (t) => {
  assert.ok(unitCommand({}).includes("--http-port=8080"));
  const port = String(await freePort());

  const command = unitCommand({ TANDEM_HTTP_PORT: port, TANDEM_OPTIONS: "--port 0 --store memory" });

  assert.ok(!command.includes("--http-port=8080"));
  const server = await start(command);
  t.after(server.stop);
  assert.equal(new URL(server.page).port, port);
});
