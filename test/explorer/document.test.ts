import { get } from "node:http";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";

import { expect } from "chai";

import { createRig } from "../relayer/rig";

describe("explorer: the document", () => {
  let rig;
  before(async () => (rig = await createRig()).start({ pollIntervalMs: 60_000 }));
  after(() => rig.close());

  /** The bytes as they are sent, which `fetch` would unpack. */
  const download = (query = "", headers = {}) =>
    new Promise((resolve, reject) => {
      get(`${rig.relayer.url}/explorer${query}`, { headers }, async (response) =>
        resolve({ status: response.statusCode, headers: response.headers, body: await buffer(response) }),
      ).on("error", reject);
    });

  it("is under 60 KB compressed, and is sent plain to a client that takes no gzip", async () => {
    const packed = await download("", { "accept-encoding": "br, gzip;q=0.5" });
    expect(packed.headers).to.include({ "content-encoding": "gzip", "content-type": "text/html; charset=utf-8" });
    expect(packed.body.length).to.be.below(60_000);
    for (const headers of [{}, { "accept-encoding": "gzip;q=0" }]) {
      expect((await download("", headers)).body.equals(gunzipSync(packed.body))).to.equal(true);
    }
  });

  it("allows nothing but its own script and style, and requests to its own server", async () => {
    const { headers } = await download();
    expect(
      headers["content-security-policy"].replaceAll(/'sha256-[\w+/=]{44}'/g, "HASH").split("; "),
    ).to.include.members([
      "default-src 'none'",
      "script-src HASH",
      "style-src HASH",
      "connect-src 'self'",
      "base-uri 'none'",
      "frame-ancestors 'none'",
      "require-trusted-types-for 'script'",
    ]);
    expect(headers).to.include({ "referrer-policy": "no-referrer", "x-content-type-options": "nosniff" });
  });

  it("is the same whatever is searched for, and is not sent again to a browser that has it", async () => {
    const { body, headers } = await download();
    expect((await download("?q=%3Cscript%3E&q=2")).body.equals(body)).to.equal(true);
    const again = await download("", { "if-none-match": headers.etag });
    expect([again.status, again.body.length]).to.eql([304, 0]);
  });
});
