// Checks the deployment files as far as that is possible with no container engine or cluster.

import assert from "node:assert/strict";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import https from "node:https";
import { basename, join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import dockerfile from "dockerfile-utils";
import YAML from "yaml";
import { ROOT, run, scratch } from "./support/commands.js";
import { RELEASE, VERSION, makeSecrets, serve } from "./support/server.js";

const copy = scratch();
for (const folder of ["docker", "kubernetes", "prometheus", "systemd"]) {
  const filter = (path) => !["secrets", ".env"].includes(basename(path));
  cpSync(join(ROOT, "deploy", folder), join(copy, folder), { recursive: true, filter });
}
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

async function status(server, path) {
  const request = https.get(new URL(path, server.page), { ca: readFileSync(secrets.certificate) });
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

test("the Compose file is valid, and has no password of its own", async () => {
  const cwd = join(copy, "docker");
  const { stdout } = await run(["docker-compose", "config"], { cwd });
  assert.equal(YAML.parse(stdout).services["tandem-2"].image, `tandem:${VERSION}`);
  const env = { POSTGRES_PASSWORD: "" };
  await assert.rejects(run(["docker-compose", "config"], { cwd, env }), /make-secrets/);
});

test("make-secrets.sh keeps the secrets that exist", async () => {
  const token = secrets.token("admin");
  await assert.rejects(makeSecrets(join(copy, "docker")), /already has/);
  assert.equal(secrets.token("admin"), token);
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
  const { resources, images } = readYaml("kubernetes/kustomization.yaml");
  assert.equal(images[0].newTag, VERSION);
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
