import { expect } from "chai";
import { ContractFactory, encodeBytes32String, MaxUint256, parseEther, parseUnits, ZeroAddress } from "ethers";

import { walletProvider } from "../../../scripts/harness/wallet-provider";
import { devnetToken } from "../../../src/devnet/token.generated";
import { ChainKind } from "../../../src/sdk/chains";
import { nonceOf } from "../../../src/sdk/nonce";
import { createLocalChain } from "../../../src/simulator/local-chain";
import { BridgedToken__factory, BridgeLock__factory, BridgeMint__factory } from "../../../typechain-types";
import { newAddress } from "../rig";
import { DAY, usdc, useFaultRig } from "./fixture";

/** Lists a token on one bridge, and opens it both ways. */
async function openRoute(bridge, chain, { token, routeId, remoteToken, remoteDecimals, firstNonce, unpaid = [] }) {
  await bridge.addRoute(chain, token, routeId, remoteToken, remoteDecimals);
  await bridge.acceptRoute(chain, token, firstNonce, unpaid);
  await bridge.setRateLimit(chain, token, 2n ** 120n, 1);
  await bridge.setRouteOpen(chain, token, true, true);
}

/** Opens a new route with id 4 on BridgeLock and on a spoke. */
async function pair(lock, mint, kind, original, bridged) {
  const shared = { routeId: 4, firstNonce: nonceOf(4, 0) };
  const towards = async (remoteToken) => ({ ...shared, remoteToken, remoteDecimals: await remoteToken.decimals() });
  await openRoute(mint, ChainKind.Eth, { token: bridged, ...(await towards(original)) });
  await openRoute(lock, kind, { token: original, ...(await towards(bridged)) });
}

describe("relayer: tokens, chains and successors", () => {
  let [rig, recipient] = [];
  useFaultRig((made) => (rig = made));
  beforeEach(() => (recipient = newAddress()));

  const setup = async (owner, fields) => ({
    lastRouteId: 0,
    owner: owner.address,
    guardian: ZeroAddress,
    treasury: owner.address,
    attesters: [...(await rig.lock.getAttesters())],
    threshold: 1,
    ...fields,
  });

  it("never looks XCN up as an ERC-20 on Goliath", async () => {
    const called = new Set();
    rig.nodes.goliath.fault = ({ method, params }, forward) => {
      if (method === "eth_call") called.add(params[0].to.toLowerCase());
      return forward();
    };
    await rig.start();
    const deposit = await rig.reaches(await rig.lock.deposit(rig.xcn, parseEther("2"), recipient), "COMPLETED");
    const withdrawal = await rig.reaches(
      await rig.mint.withdrawNative(recipient, { value: parseEther("6000") }),
      "COMPLETED",
    );

    expect(deposit.settlement).to.include({ tokenSymbol: "XCN", tokenAddress: null, tokenIsNative: true });
    expect(withdrawal.settlement).to.include({ tokenSymbol: "XCN", tokenAddress: rig.xcn.target });
    const contracts = [rig.mint, rig.bridgedEth, rig.bridgedUsdc].map(({ target }) => target.toLowerCase());
    expect(contracts).to.include.members([...called]);
  });

  it("carries a token with 24 decimals that is added while it runs, both ways", async () => {
    await rig.start();
    await rig.caughtUp();
    const original = await new ContractFactory(devnetToken.abi, devnetToken.bytecode, rig.lock.runner).deploy(
      "Big",
      "BIG",
      24,
    );
    const bridged = await new BridgedToken__factory(rig.mint.runner).deploy("Big", "BIG", 18, rig.mint);
    await pair(rig.owner.lock, rig.owner.mint, ChainKind.Goliath, original, bridged);
    await original.mint(rig.user.address, parseUnits("10", 24));
    await original.approve(rig.lock, MaxUint256);
    await bridged.approve(rig.mint, MaxUint256);

    const deposit = await rig.lock.deposit(original, parseUnits("3.000000000000000001999999", 24), rig.user.address);
    expect(await rig.reaches(deposit, "COMPLETED")).to.include({
      token: "BIG",
      amount: "3000000000000000001000000",
      outputAmount: "3000000000000000001",
    });
    await rig.reaches(await rig.mint.burn(bridged, parseEther("1"), recipient, 1), "COMPLETED");
    expect(await original.balanceOf(recipient)).to.equal(10n ** 24n);
    expect(await bridged.balanceOf(rig.user.address)).to.equal(2_000_000_000_000_000_001n);

    for (let round = 0; round < 6; round++) await rig.advanceTime(1).then(rig.caughtUp);
    await rig.healthy();
  });

  it("goes on with the other tokens when a route leads to something that is no token", async () => {
    const original = await new ContractFactory(devnetToken.abi, devnetToken.bytecode, rig.lock.runner).deploy(
      "A",
      "A",
      6,
    );
    const route = {
      token: original,
      routeId: 4,
      remoteToken: newAddress(),
      remoteDecimals: 6,
      firstNonce: nonceOf(4, 0),
    };
    await openRoute(rig.owner.lock, ChainKind.Goliath, route);
    await original.mint(rig.user.address, 5n);
    await original.approve(rig.lock, 5n);
    const stray = await rig.lock.deposit(original, 5n, recipient);
    await rig.start();

    await rig.reaches(await rig.lock.deposit(rig.usdc, 5n, recipient), "COMPLETED");
    expect(await rig.reaches(stray, "DELAYED")).to.include({ token: original.target });
  });

  it("serves a third chain, and finds what was sent to it before it was in the config", async () => {
    const accounts = [rig.user.privateKey, rig.keys.submitter].map((privateKey) => ({
      privateKey,
      balanceRpc: parseEther("100"),
    }));
    const base = await createLocalChain({ chainId: 8453, goliath: false, accounts });
    const server = await base.listen(0);
    try {
      const signer = await walletProvider(base.provider, 8453).getSigner(rig.user.address);
      const fields = await setup(signer, { localChain: ChainKind.Base, defaultChain: ChainKind.Eth });
      const mint = await new BridgeMint__factory(signer).deploy(fields, 1);
      const bridged = await new BridgedToken__factory(signer).deploy("USD Coin", "USDC", 6, mint);
      await mint.setChain(ChainKind.Eth, 1, rig.lock, encodeBytes32String("eth"));
      await rig.owner.lock.setChain(ChainKind.Base, 8453, mint, encodeBytes32String("base"));
      await pair(rig.owner.lock, mint, ChainKind.Base, rig.usdc, bridged);
      await bridged.approve(mint, MaxUint256);

      const toBase = await rig.lock.initTransfer(rig.usdc, usdc("70"), 0n, 0n, `base:${rig.user.address}`, "");
      await rig.start();
      await rig.reaches(await rig.lock.deposit(rig.usdc, 5n, recipient), "COMPLETED");
      expect(await rig.operation(toBase)).to.equal(undefined);

      const described = { chainId: 8453, rpc: server.url, bridge: mint.target, tokens: { USDC: bridged.target } };
      await rig.start({
        deployment: { ...rig.deployment, base: described },
        chains: { base: { confirmations: 1, holdSeconds: 0 } },
      });
      expect(await rig.reaches(toBase, "COMPLETED")).to.include({ destinationChainId: 8453 });
      await rig.reaches(await mint.burn(bridged, usdc("30"), recipient, 1), "COMPLETED");

      expect(await bridged.balanceOf(rig.user.address)).to.equal(usdc("40"));
      expect(await rig.usdc.balanceOf(recipient)).to.equal(usdc("30"));
      expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
      await rig.healthy();
    } finally {
      await rig.stop();
      await server.close();
    }
  });

  it("pays through a successor what its predecessor left unpaid, and nothing that it paid", async () => {
    const { lock, mint } = rig.owner;
    await rig.start();
    const intent = await rig.signIntent({ recipientAddress: recipient, amountAtomic: parseEther("7000") });
    await rig.api("/bridge/xcn-withdraw-intent", intent);
    const paid = [
      await rig.payXcn(parseEther("7000")),
      await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), recipient, 1),
    ];
    for (const each of paid) await rig.reaches(each, "COMPLETED");
    await rig.stop();
    const unpaidNonce = await rig.nextNonce(mint, ChainKind.Eth, rig.bridgedUsdc);
    const unpaid = await rig.mint.burn(rig.bridgedUsdc, usdc("8000"), recipient, 1);

    const fields = { localChain: ChainKind.Eth, defaultChain: ChainKind.Goliath, lastRouteId: 3 };
    const successor = await new BridgeLock__factory(lock.runner).deploy(await setup(lock.runner, fields));
    await successor.setChain(ChainKind.Goliath, 327, mint, encodeBytes32String("goliath"));
    await mint.setChain(ChainKind.Eth, 1, successor, encodeBytes32String("eth"));
    await lock.announceSuccessor(successor);
    await rig.advanceTime(7 * DAY);
    for (const bridge of [lock, successor]) await bridge.pause(true, true);
    for (const [index, token] of [ZeroAddress, rig.usdc, rig.xcn].entries()) {
      const { remoteToken, remoteDecimals, locked } = await lock.routes(ChainKind.Goliath, token);
      const [routeId, firstNonce] = [4 + index, await rig.nextNonce(mint, ChainKind.Eth, remoteToken)];
      const route = { token, routeId, remoteToken, remoteDecimals, firstNonce };
      await openRoute(successor, ChainKind.Goliath, { ...route, unpaid: token === rig.usdc ? [unpaidNonce] : [] });
      await mint.acceptRoute(ChainKind.Eth, remoteToken, nonceOf(routeId, 0), []);
      await lock.migrate(token);
      await successor.setLockedTokens([{ chain: ChainKind.Goliath, token, amount: locked }]);
    }
    await successor.unpause(true, true);

    const deployment = { ...rig.deployment, ethereum: { ...rig.deployment.ethereum, bridge: successor.target } };
    deployment.ethereum.startBlock = (await successor.deploymentTransaction().wait()).blockNumber;
    await expect(rig.start({ deployment })).to.be.rejectedWith("goliath-bridge reindex");
    rig.deleteDatabase();
    await rig.start({ deployment });
    for (const each of paid) expect((await rig.reaches(each, "EXPIRED")).error).to.match(/earlier bridge contract/);
    await rig.reaches(unpaid, "COMPLETED");
    await rig.usdc.approve(successor, 5n);
    await rig.reaches(await successor.connect(rig.lock.runner).deposit(rig.usdc, 5n, recipient), "COMPLETED");

    expect(await rig.usdc.balanceOf(recipient)).to.equal(usdc("3990") + usdc("7980"));
    expect(await rig.xcn.balanceOf(recipient)).to.equal(parseEther("6000"));
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
    await rig.healthy();
  });
});
