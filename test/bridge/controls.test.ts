import { expect } from "chai";
import { encodeBytes32String, ZeroAddress } from "ethers";

import {
  ATTESTERS,
  BOB,
  CAROL,
  COIN,
  DAY,
  deployBridge,
  describeBoth,
  GUARDIAN,
  OWNER,
  STRANGER,
  TREASURY,
} from "./support/world";

const OWNER_CALLS = {
  setAttesters: [[BOB], 1],
  unpause: [true, true],
  setGuardian: [BOB],
  setTreasury: [BOB],
  setPayoutGas: [900_000, 900_000],
  setDelays: [0, 0],
  setChain: [4, 8453, BOB, encodeBytes32String("base")],
  addRoute: [4, COIN, 500, COIN, 18],
  acceptRoute: [4, COIN, 1, []],
  correctRoute: [4, COIN, 500, COIN, 18],
  setRouteOpen: [4, COIN, true, true],
  setFees: [4, COIN, 0, 0, 0],
  setRateLimit: [4, COIN, 1, 1],
  setLockedTokens: [[]],
  voidHold: [4, 1],
  suspendHolds: [],
  correctNonces: [4, [], [], []],
  withdrawSurplus: [COIN, BOB, 0],
  announceSuccessor: [ZeroAddress],
  migrate: [COIN],
  transferOwnership: [BOB],
};
const LOCK_OWNER_CALLS = { ...OWNER_CALLS, acceptForwardRoute: [128, COIN, 1, [], 4] };
const MINT_OWNER_CALLS = { ...OWNER_CALLS, addForwardRoute: [4, COIN, 500, COIN, 18] };

/** Each has a suite of its own, which shows what it asks of a caller. */
const OTHER_CALLS = [
  ...["deposit", "depositNative", "burn", "withdrawNative", "initTransfer", "logMetadata", "fundReserve"],
  ...[
    "finTransfer",
    "finTransferBatch",
    "retryHold",
    "returnTransfer",
    "returnForwarded",
    "deployToken",
    "payOutIsolated",
  ],
  ...["pause", "collectFees", "acceptOwnership"],
];

describeBoth("roles and settings", (load) => {
  const pauses = async (bridge) => [await bridge.isOutboundPaused(), await bridge.isInboundPaused()];

  it("keep every function that configures for the owner alone", async () => {
    const { side, bridge } = await load();
    const writers = bridge.interface.fragments.filter(({ type, constant }) => type === "function" && !constant);
    const names = writers.map(({ name }) => name).filter((name) => !OTHER_CALLS.includes(name));
    const calls = side.isLock ? LOCK_OWNER_CALLS : MINT_OWNER_CALLS;
    expect(names).to.have.members(Object.keys(calls));
    for (const [name, args] of Object.entries(calls)) {
      for (const caller of [GUARDIAN, TREASURY, STRANGER]) {
        await side.refuses(side.as(caller)[name](...args), "OwnableUnauthorizedAccount", caller);
      }
    }
  });

  it("run in a module that does nothing when it is called itself", async () => {
    const { side, bridge } = await load();
    const { adminModule } = await bridge.getIdentity();
    const module = await side.chain.attach(side.isLock ? "BridgeLockAdmin" : "BridgeMintAdmin", adminModule);
    const { transferOwnership, ...calls } = {
      ...(side.isLock ? LOCK_OWNER_CALLS : MINT_OWNER_CALLS),
      collectFees: [COIN],
    };
    const writers = module.interface.fragments.filter(({ type, constant }) => type === "function" && !constant);
    expect(writers.map(({ name }) => name)).to.have.members(Object.keys(calls));
    for (const [name, args] of Object.entries(calls)) await side.refuses(module[name](...args), "Unauthorized", OWNER);
  });

  it("tell a bridge's version, kind and first route id", async () => {
    const { side, bridge } = await load();
    const identity = [2, side.isLock, side.chain.kind, side.other, side.isLock ? 0 : 100];
    expect((await bridge.getIdentity()).slice(0, 5)).to.deep.equal(identity);
  });

  it("let the guardian pause each direction, and never lift a pause by doing so", async () => {
    const { side, bridge } = await load();
    await side.refuses(side.as(STRANGER).pause(true, true), "Unauthorized", STRANGER);
    await expect(side.as(GUARDIAN).pause(true, false)).to.emit(bridge, "PauseSet").withArgs(true, false);
    await side.as(GUARDIAN).pause(false, true);
    await side.as(GUARDIAN).pause(false, false);
    expect(await pauses(bridge)).to.deep.equal([true, true]);
    await bridge.unpause(true, false);
    expect(await pauses(bridge)).to.deep.equal([false, true]);
    await bridge.unpause(false, true);
    expect(await pauses(bridge)).to.deep.equal([false, false]);
  });

  it("let the owner replace or remove the guardian", async () => {
    const { side, bridge } = await load();
    await expect(bridge.setGuardian(CAROL)).to.emit(bridge, "GuardianSet").withArgs(CAROL);
    await side.refuses(side.as(GUARDIAN).pause(true, true), "Unauthorized", GUARDIAN);
    await side.as(CAROL).pause(true, true);
    await bridge.setGuardian(ZeroAddress);
    await side.refuses(side.as(CAROL).pause(true, true), "Unauthorized", CAROL);
  });

  it("pass ownership in two steps, and never to nobody", async () => {
    const { side, bridge } = await load();
    await bridge.transferOwnership(CAROL);
    await side.refuses(side.as(BOB).acceptOwnership(), "OwnableUnauthorizedAccount", BOB);
    expect(await bridge.owner()).to.equal(OWNER);
    await side.as(CAROL).acceptOwnership();
    await side.refuses(bridge.setDelays(0, 0), "OwnableUnauthorizedAccount", OWNER);
    await side.refuses(side.as(CAROL).renounceOwnership(), "InvalidAddress", ZeroAddress);
  });

  it("want a treasury that can use the fees", async () => {
    const { side, bridge } = await load();
    for (const account of [ZeroAddress, side.address]) {
      await side.refuses(bridge.setTreasury(account), "InvalidAddress", account);
    }
    await expect(bridge.setTreasury(CAROL)).to.emit(bridge, "TreasurySet").withArgs(CAROL);
    expect(await bridge.treasury()).to.equal(CAROL);
  });

  it("bound the gas for a payout, from 800,000 for XCN", async () => {
    const { side, bridge } = await load();
    const least = side.isLock ? 50_000 : 800_000;
    await side.refuses(bridge.setPayoutGas(49_999, least), "InvalidPayoutGas", 49_999);
    await side.refuses(bridge.setPayoutGas(5_000_001, least), "InvalidPayoutGas", 5_000_001);
    await side.refuses(bridge.setPayoutGas(50_000, least - 1), "InvalidPayoutGas", least - 1);
    await side.refuses(bridge.setPayoutGas(50_000, 5_000_001), "InvalidPayoutGas", 5_000_001);
    await expect(bridge.setPayoutGas(5_000_000, least)).to.emit(bridge, "PayoutGasSet").withArgs(5_000_000, least);
    expect([await bridge.tokenPayoutGas(), await bridge.coinPayoutGas()]).to.deep.equal([5_000_000, least]);
  });

  it("start as the documentation says", async () => {
    const { side, bridge } = await load();
    const defaults = { tokenPayoutGas: 300_000, coinPayoutGas: 800_000, holdDelay: DAY, returnDelay: 7 * DAY };
    const given = { localChain: side.chain.kind, defaultChain: side.other, guardian: GUARDIAN, threshold: 2 };
    for (const [name, value] of Object.entries({ ...defaults, ...given })) {
      expect(await bridge[name](), name).to.equal(value);
    }
    expect(await bridge.getAttesters()).to.deep.equal(ATTESTERS.map(({ address }) => address));
  });

  it("refuse a deployment that could never work", async () => {
    const { side } = await load();
    for (const [change, error] of [
      [{ owner: ZeroAddress }, "OwnableInvalidOwner"],
      [{ treasury: ZeroAddress }, "InvalidAddress"],
      [{ threshold: 4 }, "InvalidThreshold"],
      [{ defaultChain: side.chain.kind }, "InvalidChain"],
    ]) {
      await side.refuses(deployBridge(side.chain, change), error);
    }
  });
});
