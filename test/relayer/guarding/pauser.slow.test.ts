import { expect } from "chai";
import { parseUnits, toQuantity } from "ethers";

import { guardOptionsSchema } from "../../../src/relayer/config";
import { createContext } from "../../../src/relayer/context";
import { Pauser } from "../../../src/relayer/guarding/pauser";
import { on, refusal, useFaultRig, watchSends } from "../faults/fixture";
import { until } from "../rig";

describe("the guard's pause of one bridge", () => {
  let [rig, context, pauser] = [];
  useFaultRig((made) => (rig = made));

  beforeEach(async () => {
    const { deployment, database, pollIntervalMs, logLevel } = rig.options();
    const own = { chains: { ethereum: { rpc: [rig.nodes.ethereum.url] } }, guardianKey: rig.keys.guardian };
    const config = guardOptionsSchema.parse({ deployment, database, pollIntervalMs, logLevel, ...own });
    context = await createContext(config, new AbortController().signal);
    pauser = new Pauser(context, context.topology.get("ethereum"), config.guardianKey);
  });
  afterEach(() => context.store.close());

  const pauses = () => Promise.all([rig.lock.isOutboundPaused(), rig.lock.isInboundPaused()]);

  it("stops both directions, though one was paused already", async () => {
    await rig.owner.lock.pause(true, false);
    await pauser.round(Date.now());
    expect(await pauses()).to.eql([true, true]);
  });

  it("is sent though the node will not say whether the bridge is paused", async () => {
    rig.nodes.ethereum.fault = on("eth_call", () => refusal("no calls are left today"));
    await pauser.round(Date.now());
    expect(await pauses()).to.eql([true, true]);
  });

  /** Runs rounds until the node has been sent so many transactions, and gives what each round that failed said. */
  async function failuresUntil(sent, count) {
    const failures = [];
    await until(`${count} offers`, async () => {
      await pauser.round(Date.now()).catch(({ message }) => failures.push(message));
      return sent.length >= count;
    });
    return failures;
  }

  it("is left with the node while gas costs more than the cap, and says so at once", async () => {
    await rig.ethereum.rpc("hardhat_setNextBlockBaseFeePerGas", toQuantity(parseUnits("600", "gwei")));
    await rig.ethereum.mine();
    const sent = watchSends(rig.nodes.ethereum, ({ hash }) => ({ result: hash }));
    expect(await failuresUntil(sent, 1)).to.eql(["Gas on ethereum costs 600.0 gwei, and maxFeeGwei allows 500.0 gwei"]);
  });

  it("says so when it is not mined and the caps allow no higher offer", async () => {
    const sent = watchSends(rig.nodes.ethereum, ({ hash }) => ({ result: hash }));
    expect(await failuresUntil(sent, 3)).to.eql([]);
    expect((await failuresUntil(sent, 40)).join()).to.match(/not being mined, and maxFeeGwei and maxTipGwei allow no/);
  });

  it("outbids a forgotten transaction of its key, however the node words its refusal", async () => {
    const sent = watchSends(rig.nodes.ethereum, () => refusal("the slot is taken"));
    const { fault } = rig.nodes.ethereum;
    rig.nodes.ethereum.fault = (call, forward) =>
      call.method === "eth_getTransactionCount" && call.params[1] === "pending"
        ? { result: toQuantity(sent[0].nonce + 1) }
        : fault(call, forward);
    await failuresUntil(sent, 2);
    expect(sent[1].maxPriorityFeePerGas).to.be.above((sent[0].maxPriorityFeePerGas * 11n) / 10n);
  });

  it("is never offered again as it was refused", async () => {
    const sent = watchSends(rig.nodes.ethereum, () => refusal("not by this provider's rules"));
    await failuresUntil(sent, 3);
    expect(new Set(sent.map(({ hash }) => hash)).size).to.equal(3);
    expect(new Set(sent.map(({ maxFeePerGas }) => maxFeePerGas)).size).to.equal(1);
  });

  it("overrules an owner who has unpaused only on newer evidence", async () => {
    const evidenceAtMs = Date.now();
    const roundsUntil = (isPaused) =>
      until("the pauser to notice", async () => (await pauser.round(evidenceAtMs), pauser.isPaused === isPaused));
    await roundsUntil(true);
    await rig.owner.lock.unpause(true, true);
    await roundsUntil(false);
    expect(await pauses()).to.eql([false, false]);
    await pauser.round(Date.now());
    expect(await pauses()).to.eql([true, true]);
  });
});
