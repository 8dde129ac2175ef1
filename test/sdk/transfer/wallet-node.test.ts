import { expect } from "chai";
import { id } from "ethers";

import { checkWalletNode } from "../../../src/sdk/transfer/same-deployment";

describe("the comparison of a wallet's node with the network's", () => {
  const nodeOf = (chain, height) => async (method, params) =>
    method === "eth_blockNumber" ? height : { hash: id(`${chain} ${params[0]}`) };
  const check = (walletNode) =>
    checkWalletNode(
      { rpc: () => nodeOf("real", "0x9") },
      { name: "ethereum" },
      walletNode,
      new AbortController().signal,
    );

  it("goes by the hash of the last block that both have", async () => {
    await Promise.all([
      check(nodeOf("real", "0x7")),
      expect(check(nodeOf("copy", "0x20"))).to.be.rejectedWith(/disagree on block 9\./),
    ]);
  });
});
