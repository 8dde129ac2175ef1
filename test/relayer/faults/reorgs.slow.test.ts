import { expect } from "chai";

import { CONFIRMATIONS, newAddress, until } from "../rig";
import { forkPoint, usdc, useFaultRig } from "./fixture";

describe("relayer: reorgs within the confirmations", () => {
  let rig;
  useFaultRig((made) => (rig = made));
  beforeEach(() => rig.start());

  it("never pays a deposit that is reorged away, and pays it once when it returns", async () => {
    const [recipient, reorg] = [newAddress(), await forkPoint(rig.ethereum)];
    const deposit = await rig.lock.deposit(rig.usdc, 5n, recipient);
    await rig.ethereum.mine(CONFIRMATIONS - 2);
    await rig.caughtUp();
    expect((await rig.operation(deposit)).status).to.equal("CONFIRMING");

    await reorg();
    await rig.idle();
    expect(await rig.operation(deposit)).to.equal(undefined);
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(0n);

    await rig.reaches(await rig.lock.deposit(rig.usdc, 5n, recipient), "COMPLETED");
    await rig.idle();
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
    await rig.healthy();
  });

  it("pays the deposit that takes a reorged one's nonce, in an earlier block", async () => {
    const [first, second] = [newAddress(), newAddress()];
    const snapshot = await rig.ethereum.rpc("evm_snapshot");
    await rig.ethereum.mine();
    await rig.lock.deposit(rig.usdc, 500n, first);
    await rig.caughtUp();

    await rig.ethereum.rpc("evm_revert", snapshot);
    await rig.reaches(await rig.lock.deposit(rig.usdc, 7n, second), "COMPLETED");
    expect([await rig.bridgedUsdc.balanceOf(first), await rig.bridgedUsdc.balanceOf(second)]).to.eql([0n, 7n]);
  });

  it("sends a delivery again that is reorged away", async () => {
    const [recipient, reorg] = [newAddress(), await forkPoint(rig.ethereum)];
    const burn = await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), recipient, 1);
    await until("the delivery to be read", async () => (await rig.operation(burn))?.destinationTxHash);
    await until("the relayer to let go of it", () => rig.metric("transactions_total", '"mined"'));
    expect((await rig.operation(burn)).status).to.equal("PROCESSING_DESTINATION");

    await reorg();
    await rig.reaches(burn, "COMPLETED");
    expect(await rig.usdc.balanceOf(recipient)).to.equal(usdc("3990"));
    expect(await rig.metric("transactions_total", '"sent"')).to.equal(2);
  });
});
