import { expect } from "chai";
import { toQuantity } from "ethers";

import { Dice } from "../../../scripts/soak/dice";
import { newAddress, until } from "../rig";
import { refusal, useFaultRig } from "./fixture";

/** The block that a call names, by method. */
const BLOCK_OF = {
  eth_call: ([, block]) => block,
  eth_getBalance: ([, block]) => block,
  eth_getTransactionCount: ([, block]) => block,
  eth_getBlockByNumber: ([block]) => block,
  eth_getLogs: ([{ toBlock }]) => toBlock,
};

/** A URL behind which a quarter of the calls reach a node that lacks the newest block. */
function oneBehind(side, onLogs) {
  const dice = new Dice("lagging");
  return async ({ method, params }, forward) => {
    const block = BLOCK_OF[method]?.(params);
    if (block === undefined || !dice.percent(25)) return forward();
    const head = (await side.head()) - 1;
    const asOfHead = (param) => (param === block ? toQuantity(head) : param);
    if (block === "latest") return forward({ method, params: params.map(asOfHead) });
    if (Number(block) <= head) return forward();
    if (method === "eth_getBlockByNumber") return { result: null };
    if (method !== "eth_getLogs") return refusal("header not found");
    return onLogs(async () => (await forward()).result.filter(({ blockNumber }) => Number(blockNumber) <= head));
  };
}

describe("relayer: a URL that sometimes leads to a node one block behind", () => {
  let rig;
  useFaultRig((made) => (rig = made));

  it("does not narrow a page that has been served before, after a run of bad luck", async () => {
    await rig.start({ chains: { ethereum: { confirmations: 12 } } });
    await rig.caughtUp();
    const widths = [];
    rig.nodes.ethereum.fault = ({ method, params }, forward) =>
      method === "eth_getLogs" && widths.push(params[0].toBlock - params[0].fromBlock + 1) <= 6
        ? refusal("block range extends beyond current head block")
        : forward();
    await rig.mine();
    await until("a page to be served", () => widths.length > 6);
    expect(Math.min(...widths)).to.be.at.least(11);
  });

  for (const [behaviour, onLogs] of Object.entries({
    "refuses a range past its head": () => refusal("block range extends beyond current head block"),
    "gives the logs that it has": async (known) => ({ result: await known() }),
  })) {
    it(`keeps reading wide pages and delivers everything, when that node ${behaviour}`, async () => {
      const [recipient, widths, lagging] = [newAddress(), [], oneBehind(rig.ethereum, onLogs)];
      await rig.start({ chains: { ethereum: { confirmations: 12 } } });
      await rig.caughtUp();
      rig.nodes.ethereum.fault = (call, forward) => {
        if (call.method === "eth_getLogs") widths.push(call.params[0].toBlock - call.params[0].fromBlock + 1);
        return lagging(call, forward);
      };

      let last;
      for (let block = 0; block < 45; block++) {
        if (block % 5 === 0) last = await rig.lock.deposit(rig.usdc, 1n, recipient);
        else await rig.mine();
        await until("the block to be read", async () => {
          const { lastProcessedBlock } = (await rig.health()).chains.ethereum;
          return lastProcessedBlock === (await rig.ethereum.head());
        });
      }
      await rig.reaches(last, "COMPLETED");
      expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(9n);
      // Each page has the 11 blocks that are not final yet, and the new one.
      expect(Math.min(...widths)).to.be.at.least(11);
    });
  }
});
