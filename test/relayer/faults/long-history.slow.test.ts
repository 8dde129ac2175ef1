import { expect } from "chai";

import { CONFIRMATIONS, newAddress } from "../rig";
import { useFaultRig } from "./fixture";

describe("relayer: a long history", () => {
  let rig;
  useFaultRig((made) => (rig = made));

  it("is read in steps that fit the node's rate limit, however many blocks a page of logs spans", async () => {
    const recipient = newAddress();
    let last;
    for (let block = 0; block < 120; block++)
      last = await rig.lock.deposit(rig.usdc, 1n, recipient, { gasLimit: 200_000 });
    await rig.ethereum.mine(CONFIRMATIONS);

    // The allowance is new at each poll, which starts by asking for the latest block.
    let allowance = 0;
    rig.nodes.ethereum.fault = ({ method, params }, forward) => {
      if (method !== "eth_getBlockByNumber") return forward();
      if (params[0] === "latest") allowance = 50;
      return allowance-- > 0 ? forward() : { error: { code: -32005, message: "rate limited" } };
    };
    await rig.start();
    await rig.reaches(last, "COMPLETED");
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(120n);
  });
});
