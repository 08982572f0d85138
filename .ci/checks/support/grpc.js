import { join } from "node:path";
import grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { ROOT } from "./commands.js";

/**
 * One channel to a server, with a function for each unary method, such as `client.Decide(request)`.
 * It speaks the contract in `source`: with a release's, it does not see fields that came later.
 */
export function connect(target, { source = ROOT, certificate, headers = {} } = {}) {
  const contract = loadSync(["tandem/v1/policy_service.proto", "tandem/v1/admin_service.proto"], {
    includeDirs: [join(source, "proto/src/main/proto")],
    enums: String,
    longs: Number,
    defaults: true,
  });
  const credentials = certificate ? grpc.credentials.createSsl(certificate) : grpc.credentials.createInsecure();
  const channel = new grpc.Client(target, credentials, { "grpc.use_local_subchannel_pool": 1 });

  const client = { close: () => channel.close() };
  const methods = { ...contract["tandem.v1.PolicyService"], ...contract["tandem.v1.AdminService"] };
  for (const [name, { path, requestSerialize, responseDeserialize }] of Object.entries(methods)) {
    client[name] = (request, { seconds = 60, signal, headers: more } = {}) =>
      new Promise((resolve, reject) => {
        const call = channel.makeUnaryRequest(
          ...[path, requestSerialize, responseDeserialize, request],
          grpc.Metadata.fromHttp2Headers({ ...headers, ...more }),
          { deadline: Date.now() + seconds * 1000 },
          (error, response) => (error ? reject(error) : resolve(response)),
        );
        signal?.addEventListener("abort", () => call.cancel());
      });
  }
  return client;
}
