import { request } from "../../../examples/bridges/core/http.js";

/** Calls RT as one of the demo's users. */
export async function callRt({ url }, user, method, path, body) {
  const headers = { authorization: `Basic ${btoa(`${user}:password`)}` };
  return (await request(method, `${url}/REST/2.0/${path}`, { headers, body })).body;
}
