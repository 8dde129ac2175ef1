import { expect } from "chai";
import { parseEther, toQuantity, ZeroAddress } from "ethers";

import { startAttester } from "../../../src/relayer";
import { ChainKind } from "../../../src/sdk/chains";
import { CONFIRMATIONS, newAddress, until } from "../rig";
import { on, usdc, useFaultRig } from "./fixture";

describe("relayer: settings that change, and finality", () => {
  let [rig, recipient, attester] = [];
  useFaultRig((made) => (rig = made));
  beforeEach(() => (recipient = newAddress()));
  afterEach(() => attester?.stop());

  const withHold = (holdSeconds) => ({ chains: { goliath: { holdSeconds } } });
  const secondsOf = (time) => Date.parse(time) / 1000;

  /** Starts an attester on the database of any earlier one, and a relayer that has no key but asks it. */
  async function startWithAttester(attesterChains, relayerChains = {}) {
    await attester?.stop();
    const { deployment, attesterKey, chains, pollIntervalMs, logLevel } = rig.options({ chains: attesterChains });
    chains.ethereum.rpc = [rig.nodes.ethereum.url];
    const database = `${rig.directory}/${recipient}.sqlite`;
    const options = { deployment, attesterKey, chains, pollIntervalMs, logLevel, database, api: { port: 0 } };
    attester = await startAttester(options);
    await rig.start({ attesterKey: undefined, attesters: [{ url: attester.url }], chains: relayerChains });
  }

  const signed = () => rig.metric("attestations_total", "signed");

  async function refusals() {
    await rig.mineUntil(
      "the attester's answers",
      async () => (await rig.metric("attestations_total", "refused")) > 1 || signed(),
    );
    expect(await signed(), "signatures").to.equal(0);
  }

  describe("the withdrawal hold", () => {
    it("applies to a queued withdrawal once it is raised, and once it is lowered", async () => {
      await rig.start(withHold(600));
      const burn = await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), recipient, 1);
      await rig.reaches(burn, "AWAITING_RELAY");

      await rig.start(withHold(7_200));
      await rig.advanceTime(700);
      await rig.idle();
      const { status, holdUntil, timestamps } = await rig.operation(burn);
      expect([status, secondsOf(holdUntil) - secondsOf(timestamps.depositedAt)]).to.eql(["AWAITING_RELAY", 7_200]);

      await rig.start(withHold(60));
      await rig.reaches(burn, "COMPLETED");
    });

    it("is an attester's present one too", async () => {
      await startWithAttester({ goliath: { holdSeconds: 600 } });
      const burn = await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), recipient, 1);
      await rig.caughtUp(attester);

      await startWithAttester({ goliath: { holdSeconds: 7_200 } });
      await rig.advanceTime(700);
      await refusals();
      expect((await rig.operation(burn)).destinationTxHash).to.equal(null);
    });
  });

  it("shows each transfer's fee rate as it was then, after fees have changed and the index is rebuilt", async () => {
    const setRate = (bps) => rig.owner.mint.setFees(ChainKind.Eth, rig.bridgedUsdc, bps, 0n, 0n);
    const burn = () => rig.mint.burn(rig.bridgedUsdc, usdc("8000"), recipient, 1);
    const tipped = await rig.lock.initTransfer(rig.usdc, 1_000n, 7n, 0n, `goliath:${recipient}`, "");
    await rig.owner.lock.setFees(ChainKind.Goliath, rig.usdc, 30, 0n, 0n);
    const first = await burn();
    await setRate(50);
    const second = await burn();
    await setRate(100);

    for (const maxLogRange of [1_000, 2]) {
      await rig.stop();
      rig.deleteDatabase();
      await rig.start({ chains: { ethereum: { maxLogRange }, goliath: { maxLogRange } } });
      await rig.caughtUp();
      const fees = await Promise.all([tipped, first, second].map(async (each) => (await rig.operation(each)).fee));
      expect(fees.map(({ bps, formatted }) => [bps, formatted])).to.eql([
        [0, "0.000007"],
        [25, "20.0"],
        [50, "40.0"],
      ]);
    }
  });

  describe("finality", () => {
    let finalized;
    const finalize = async () => (finalized = await rig.ethereum.head());

    beforeEach(async () => {
      await finalize();
      rig.nodes.ethereum.fault = on("eth_getBlockByNumber", ({ method, params: [block, isFull] }, forward) =>
        forward({ method, params: [block === "finalized" ? toQuantity(finalized) : block, isFull] }),
      );
    });

    async function expectToAwaitFinality(deposit) {
      await rig.idle();
      const { status, originConfirmations, requiredConfirmations, estimatedCompletionTime, timestamps } =
        await rig.operation(deposit);
      expect([status, requiredConfirmations, timestamps.finalizedAt]).to.eql(["CONFIRMING", 96, null]);
      expect(originConfirmations).to.be.within(CONFIRMATIONS + 1, 95);
      expect(secondsOf(estimatedCompletionTime) - secondsOf(timestamps.depositedAt)).to.be.at.least(96 * 12);
      await finalize();
      expect(await rig.reaches(deposit, "COMPLETED")).to.include({ originConfirmations: 96 });
    }

    it('pays no deposit before its block is finalized, with confirmations "finalized"', async () => {
      await rig.start({ chains: { ethereum: { confirmations: "finalized" } } });
      await expectToAwaitFinality(await rig.lock.deposit(rig.usdc, 1n, recipient));
    });

    it("has a deposit above its token's amount wait, and pays the others meanwhile", async () => {
      await rig.start({ chains: { ethereum: { finalityAbove: { usdc: "1000", ETH: "0.5" } } } });
      const large = await rig.lock.deposit(rig.usdc, usdc("1000") + 1n, recipient);
      const others = [
        await rig.lock.deposit(rig.usdc, usdc("1000"), recipient),
        await rig.lock.depositNative(recipient, { value: parseEther("0.5") }),
      ];
      for (const other of others) {
        expect(await rig.reaches(other, "COMPLETED")).to.include({ requiredConfirmations: CONFIRMATIONS });
      }
      expect((await rig.api(`/bridge/attestation?originTxHash=${large.hash}`)).body.error).to.equal("NOT_ATTESTABLE");
      await expectToAwaitFinality(large);
    });

    it("lets a waiting deposit go once its token's amount is raised", async () => {
      await rig.start({ chains: { ethereum: { finalityAbove: { USDC: "1" } } } });
      const deposit = await rig.lock.deposit(rig.usdc, usdc("2"), recipient);
      await rig.idle();
      await rig.start({ chains: { ethereum: { finalityAbove: { USDC: "2" } } } });
      await rig.reaches(deposit, "COMPLETED");
    });

    it("is waited for by an attester, whatever the relayer asks", async () => {
      await startWithAttester({ ethereum: { finalityAbove: { ETH: "1" } } });
      const deposit = await rig.lock.depositNative(recipient, { value: parseEther("2") });
      await refusals();
      await rig.idle();
      expect(await rig.bridgedEth.balanceOf(recipient)).to.equal(0n);
      await finalize();
      await rig.reaches(deposit, "COMPLETED");
    });

    it("is in a quote's time", async () => {
      await rig.start({ chains: { ethereum: { finalityAbove: { ETH: "1" } }, goliath: { holdSeconds: 600 } } });
      const secondsFor = async (amount, direction) => {
        const quote = () => rig.api(`/bridge/fee-quote?token=${ZeroAddress}&amount=${amount}&direction=${direction}`);
        return (await until("a quote", async () => (await quote()).body.estimatedSeconds)) as number;
      };
      expect(await secondsFor("1", "ETHEREUM_TO_GOLIATH")).to.equal(3 * 12 + 2);
      expect(await secondsFor("1.1", "ETHEREUM_TO_GOLIATH")).to.equal(96 * 12 + 2);
      expect(await secondsFor("9000", "GOLIATH_TO_ETHEREUM")).to.equal(600 + 3 * 12);
    });
  });
});
