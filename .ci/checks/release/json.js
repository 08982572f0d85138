// Calls a server in JSON over HTTP, as a program written against a release would.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { run, scratch } from "../support/commands.js";

/** The unary methods of the contract in a release's tree. */
export async function methodsIn(source) {
  const image = join(scratch(), "release.binpb");
  await run(["buf", "build", "proto/src/main/proto", "--output", image], { cwd: source });
  const contract = createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(image)));
  return ["PolicyService", "AdminService"]
    .flatMap((name) => contract.getService(`tandem.v1.${name}`).methods)
    .filter(({ methodKind }) => methodKind === "unary");
}

/** A message's JSON as it was sent, less the fields that came after the release. */
function known(json, message) {
  if (!message?.typeName.startsWith("tandem.")) return json;
  if (Array.isArray(json)) return json.map((each) => known(each, message));
  const fields = message.fields.filter(({ jsonName }) => jsonName in json);
  return Object.fromEntries(fields.map(({ jsonName, message }) => [jsonName, known(json[jsonName], message)]));
}

/** A function for each method, such as `client.Decide(request)`. An error has the `status` and the `code`. */
export function connectInJson(server, methods) {
  const caller = (method) => async (request) => {
    const response = await fetch(new URL(`/${method.parent.typeName}/${method.name}`, server.page), {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(request),
    });
    const body = await response.json();
    if (!response.ok) throw Object.assign(new Error(body.message), { status: response.status, code: body.code });
    return known(body, method.output);
  };
  return Object.fromEntries(methods.map((method) => [method.name, caller(method)]));
}
