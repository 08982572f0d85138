import { once } from "node:events";
import { readFileSync } from "node:fs";
import http2 from "node:http2";

const UNAVAILABLE = "14";

/**
 * Stands between a client and a TLS server, and loses every fourth reply after the server has acted
 * on the call. That is the failure in which a careless retry does a thing twice.
 */
export async function lossyProxy(target, certificate) {
  const server = http2.connect(`https://${target}`, { ca: readFileSync(certificate) });
  const seen = { calls: [], lost: 0 };

  const proxy = http2.createServer().on("stream", (client, headers) => {
    const loses = seen.calls.push(headers) % 4 === 0;
    const call = server.request({ ...headers, ":scheme": "https", ":authority": target });
    const reply = { body: [] };
    client.pipe(call);
    call.on("response", (head) => (reply.head = head));
    call.on("data", (piece) => reply.body.push(piece));
    call.on("trailers", (trailers) => (reply.trailers = trailers));
    call.on("end", () => {
      if (loses) {
        seen.lost++;
        client.respond({ ...reply.head, "grpc-status": UNAVAILABLE }, { endStream: true });
      } else if (reply.trailers) {
        client.respond(reply.head, { waitForTrailers: true });
        client.on("wantTrailers", () => client.sendTrailers(reply.trailers));
        client.end(Buffer.concat(reply.body));
      } else {
        client.respond(reply.head, { endStream: true });
      }
    });
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");

  return {
    target: `127.0.0.1:${proxy.address().port}`,
    seen,
    close() {
      proxy.close();
      server.destroy();
    },
  };
}
