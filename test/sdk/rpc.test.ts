import { expect } from "chai";

import { createRpc } from "../../src/sdk/rpc";
import { failure, useServers } from "./support";

describe("the JSON-RPC client", () => {
  const serve = useServers();
  const hangsUpOnce = () => serve((_, count) => (count === 1 ? undefined : { body: { result: "0x1" } }));

  it("repeats a read whose connection was closed", async () => {
    expect(await createRpc((await hangsUpOnce()).url)("eth_chainId", [])).to.equal("0x1");
  });

  it("does not repeat a broadcast, whose second answer would hide that the first got through", async () => {
    const { url, requests } = await hangsUpOnce();
    await failure(createRpc(url)("eth_sendRawTransaction", ["0x00"]), "RPC_FAILED", /did not answer/);
    expect(requests).to.have.length(1);
  });

  const LIMITED = {
    status: 429,
    body: { error: { code: -32605, message: "[Request ID: 1-2] IP Rate limit exceeded" } },
  };

  it("waits out a rate limit that names no time", async () => {
    const { url, requests } = await serve((_, count) => (count < 3 ? LIMITED : { body: { result: "0x1" } }));
    expect(await createRpc(url)("eth_call", [])).to.equal("0x1");
    expect(requests).to.have.length(3);
  });

  it("can fail at once instead, and then spares the node that method alone", async () => {
    const { url, requests } = await serve(() => ({ ...LIMITED, headers: { "retry-after": "60" } }));
    const rpc = createRpc(url, { failsWhileLimited: true, label: "the node" });
    for (const method of ["eth_call", "eth_call", "eth_getLogs"]) {
      await failure(
        rpc(method, []),
        "RPC_FAILED",
        new RegExp(`^${method} failed at the node: IP Rate limit exceeded$`),
      );
    }
    expect(requests).to.have.length(2);
  });

  it("masks the key in its URL when the node quotes it", async () => {
    const { url } = await serve(() => ({ body: { error: { code: -32000, message: "unknown key secret-key" } } }));
    await failure(createRpc(`${url}/v3/secret-key`)("eth_chainId", []), "RPC_FAILED", /unknown key \*\*\*$/);
  });
});
