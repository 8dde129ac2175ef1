import { expect } from "chai";
import { ContractFactory, parseEther, toBeHex } from "ethers";

import released from "../../../fixtures/released/contracts.json";
import { forwardingRecipient } from "../../../scripts/harness/mocks.generated";
import { ChainKind } from "../../../src/sdk/chains";
import { CONFIRMATIONS, newAddress, until } from "../rig";
import { DAY, useFaultRig, watchSends } from "./fixture";

const SYSTEM_ADDRESS = toBeHex(2, 20);
const TINYXCN = 10n ** 10n;

// The first release's contracts take a system address as a recipient, and cannot be upgraded.
describe("relayer: a payout that halts its whole transaction", () => {
  let rig;
  useFaultRig((made) => (rig = made), { contracts: released });

  const deposit = (recipient, amount = parseEther("1")) => rig.lock.deposit(rig.xcn, amount, recipient);

  async function forwarderTo(target) {
    const { abi, bytecode } = forwardingRecipient;
    return new ContractFactory(abi, bytecode, await rig.goliath.signer(rig.keys.owner)).deploy(target);
  }

  /** Confirmed deposits to three new accounts, with one to `poisoned` in the middle of them. */
  async function backlogWith(poisoned) {
    const recipients = [newAddress(), newAddress(), newAddress()];
    const honest = [await deposit(recipients[0])];
    const sinker = await deposit(poisoned, TINYXCN);
    honest.push(await deposit(recipients[1]), await deposit(recipients[2]));
    await rig.ethereum.mine(CONFIRMATIONS);
    const expectOthersPaid = async () => {
      for (const each of honest) await rig.reaches(each, "COMPLETED");
      for (const each of recipients) expect(await rig.goliath.provider.getBalance(each)).to.equal(parseEther("1"));
    };
    return { sinker, expectOthersPaid };
  }

  const explained = (transaction) =>
    rig.mineUntil("the halt to be named", async () => {
      const operation = await rig.operation(transaction);
      return operation?.error?.includes("INVALID_CONTRACT_ID") && operation;
    });

  async function expectReturned(transaction, amount) {
    const before = await rig.xcn.balanceOf(rig.user.address);
    await rig.advanceTime(7 * DAY + 60);
    const { destinationTxHash } = await rig.reaches(transaction, "EXPIRED");
    await rig.reaches({ hash: destinationTxHash }, "COMPLETED");
    expect(await rig.xcn.balanceOf(rig.user.address)).to.equal(before + amount);
  }

  for (const [what, recipient] of Object.entries({
    "a system address": () => SYSTEM_ADDRESS,
    "a contract that forwards to one": () => forwarderTo(SYSTEM_ADDRESS),
  })) {
    it(`pays the rest of a batch with ${what} in it, says why that one waits, and returns it`, async () => {
      const { sinker, expectOthersPaid } = await backlogWith(await recipient());
      await rig.start();
      await expectOthersPaid();
      expect(await explained(sinker)).to.include({ status: "DELAYED" });
      await expectReturned(sinker, TINYXCN);
      expect(await rig.metric("transactions_total", '"reverted"')).to.equal(0);
    });
  }

  it("pays it once the recipient is mended", async () => {
    const forwarder = await forwarderTo(SYSTEM_ADDRESS);
    await rig.start();
    const transfer = await deposit(forwarder);
    await explained(transfer);
    await forwarder.getFunction("setTarget")(rig.submitter);
    expect((await rig.reaches(transfer, "COMPLETED")).error).to.equal(null);
  });

  it("finds one that passes every simulation, and halts only on chain", async () => {
    const forwarder = await forwarderTo(rig.user.address);
    const { sinker, expectOthersPaid } = await backlogWith(forwarder);
    watchSends(rig.nodes.goliath, async (_transaction, forward) => {
      await forwarder.getFunction("setTarget")(SYSTEM_ADDRESS);
      return forward().finally(() => forwarder.getFunction("setTarget")(rig.user.address));
    });
    await rig.start();
    await expectOthersPaid();
    expect(await explained(sinker)).to.include({ status: "DELAYED" });
    await expectReturned(sinker, TINYXCN);
  });

  it("names the halt when it retries a hold, and returns the hold", async () => {
    await rig.owner.mint.setRateLimit(ChainKind.Eth, toBeHex(0, 20), 1n, 1);
    await rig.start();
    const transfer = await deposit(SYSTEM_ADDRESS);
    expect((await rig.reaches(transfer, "DELAYED")).error).to.match(/rate limit/);
    await rig.advanceTime(DAY);
    await explained(transfer);
    await expectReturned(transfer, parseEther("1"));
  });

  it("blames no payout for an outage of the mirror, which has the same error code", async () => {
    const transfer = await deposit(newAddress());
    const outage = { code: -32000, message: "Error occurred during transaction simulation: Service Unavailable" };
    rig.nodes.goliath.fault = ({ method }, forward) => (method === "eth_estimateGas" ? { error: outage } : forward());
    await rig.start();
    await rig.reaches(transfer, "AWAITING_RELAY");
    await until("a few estimates", () => rig.nodes.goliath.count("eth_estimateGas") >= 3);
    expect((await rig.operation(transfer)).status).to.equal("AWAITING_RELAY");

    rig.nodes.goliath.fault = undefined;
    await rig.reaches(transfer, "COMPLETED");
  });

  it("refuses an intent that names a system address", async () => {
    await rig.start();
    const intent = await rig.signIntent({ recipientAddress: SYSTEM_ADDRESS, amountAtomic: parseEther("6000") });
    const { status, body } = await rig.api("/bridge/xcn-withdraw-intent", intent);
    expect([status, body.message]).to.satisfy(([code, text]) => code === 400 && /system address/.test(text));
  });
});
