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
});
