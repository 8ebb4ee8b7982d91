// Calls a server with Connect's own client. Usage: node client.js BASE_URL TOKEN
import assert from "node:assert/strict";
import { Code, ConnectError, createClient } from "@connectrpc/connect";
import { compressionGzip, createConnectTransport } from "@connectrpc/connect-node";
import { Guarantee, ListDecoder } from "./listdec/v1/listdec_pb.js";

const [baseUrl, token] = process.argv.slice(2);
const code = { code: { case: "name", value: "rs(n=255,k=127,field=2^8)" } };
const headers = { authorization: `Bearer ${token}` };

async function failureOf(promise) {
  return ConnectError.from(await promise.then(() => assert.fail("it succeeded"), (error) => error));
}

async function check(options) {
  const client = createClient(
    ListDecoder, createConnectTransport({ baseUrl, httpVersion: "1.1", ...options }));
  const packedMessage = Uint8Array.from({ length: 127 }, (_, i) => 3 * i);
  const { packedCodeword } = await client.encode({ code, packedMessage }, { headers });
  const packedReceived = packedCodeword.map((byte, i) => (i < 70 ? byte ^ 1 : byte));
  const decode = (maxErrors, more) =>
    client.listDecode({ code, packedReceived, options: { maxErrors } }, { headers, ...more });

  const { candidates, report } = await decode(70, { timeoutMs: 60000 });
  assert.deepEqual(candidates.map((each) => [...each.packedMessage]), [[...packedMessage]]);
  assert.equal(report.guarantee, Guarantee.COMPLETE);

  const tooFar = await failureOf(decode(110));
  assert.equal(tooFar.code, Code.OutOfRange);
  const info = tooFar.details.find((detail) => detail.type === "google.rpc.ErrorInfo");
  assert.match(tooFar.rawMessage, new RegExp(`up to ${info.debug.metadata.max_radius} errors`));
  assert.equal((await failureOf(client.listCodes({}))).code, Code.Unauthenticated);
}

Promise.all([
  { useBinaryFormat: false },
  { useBinaryFormat: true },
  { useBinaryFormat: false, sendCompression: compressionGzip, compressMinBytes: 0 },
].map(check)).then(() => console.log("ok"));
