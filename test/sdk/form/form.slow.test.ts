import { expect } from "chai";
import { parseEther, toQuantity, Wallet, ZeroAddress } from "ethers";
import { createPublicClient, http } from "viem";

import { createBridge, createEvmBuilder, goliath, toViemChains } from "../../../src";
import { APPROVAL_GAS, COIN_TRANSFER_GAS, TOKEN_TRANSFER_GAS } from "../../../src/sdk/gas-budgets";
import {
  ALICE,
  Base,
  BOB,
  BRIDGED_IN,
  deposit,
  erc20,
  Eth,
  failure,
  Goliath,
  ON_ETH,
  ON_GOLIATH,
  stayOnLoopback,
  useFundedChains,
  useServers,
  withdrawal,
} from "../support";

const USDC = 10n ** 6n;
const THERE = { sourceChain: Eth, destChain: Goliath };
const BACK = { sourceChain: Goliath, destChain: Eth };

describe("what a form needs", () => {
  stayOnLoopback();
  const chains = useFundedChains({ with: ["base"] });
  const serve = useServers();
  const bridgeWith = (config = {}) => createBridge({ network: chains.deployment, ...config });
  const ask = (side, method, ...params) => chains[side].node.request({ method, params });

  describe("getRoutes", () => {
    const namesOf = (routes) =>
      routes.map(({ symbol, token, bridgedToken }) => `${symbol} ${token.split(":")[0]}>${bridgedToken.split(":")[0]}`);

    it("lists every token between every two chains, and each route can be spread into a quote", async () => {
      const routes = await bridgeWith().getRoutes();
      const lanes = ["eth>goliath", "eth>base", "goliath>eth", "goliath>base", "base>eth", "base>goliath"];
      expect(namesOf(routes)).to.have.members(
        lanes.flatMap((lane) => ["ETH", "USDC", "XCN"].map((symbol) => `${symbol} ${lane}`)),
      );
      const route = routes.find(
        ({ symbol, sourceChain, destChain }) => symbol === "USDC" && sourceChain === Goliath && destChain === Base,
      );
      expect(await bridgeWith().getQuote({ ...route, amount: 30n * USDC })).to.include({
        fee: 5n * USDC,
        outputAmount: 25n * USDC,
      });
    });

    it("has a token that the description lacks, and shows a pause", async () => {
      await chains.ethereum.owned.pause(true, true);
      const network = { ...chains.deployment, ethereum: { ...chains.deployment.ethereum, tokens: {} } };
      const routes = await bridgeWith({ network }).getRoutes(THERE);
      expect(namesOf(routes)).to.have.members(["ETH eth>goliath", "USDC eth>goliath", "XCN eth>goliath"]);
      expect(routes.map(({ isPaused }) => isPaused)).to.eql([true, true, true]);
    });

    it("needs no node for the public bridge", async () => {
      expect(await createBridge({ network: "mainnet" }).getRoutes()).to.have.length(6);
    });
  });

  describe("getQuote", () => {
    it("gives the gas that the transfer then uses, and counts the approval that an account lacks", async () => {
      const { user, provider } = chains.ethereum;
      const query = { ...THERE, token: "USDC", amount: USDC, recipient: BOB };
      const [approved, unapproved] = await Promise.all(
        [user.address, chains.accounts[1].address].map((sender) => bridgeWith().getQuote({ ...query, sender })),
      );
      const priceRpc = BigInt(await provider.send("eth_gasPrice", []));
      const validated = await bridgeWith().validateTransfer({ ...query, sender: user.address });
      const { gasUsed } = await (
        await user.sendTransaction(
          createEvmBuilder({ network: chains.deployment, chain: Eth }).buildTransfer(validated),
        )
      ).wait();

      expect(approved.gas.units).to.be.within(gasUsed, (gasUsed * 11n) / 10n);
      expect(approved.gas).to.include({ approvals: 0, costRpc: approved.gas.units * priceRpc });
      expect(unapproved.gas.approvals).to.equal(1);
      expect(unapproved.gas.units).to.be.above(gasUsed + 45_000n);
    });

    it("takes the time from the API, and else from the public bridge's documented waits", async () => {
      const timeWith = async (reply, lane = BACK) => {
        const { url, requests } = await serve(() => reply);
        const { estimatedSeconds } = await bridgeWith({ apiUrl: url }).getQuote({
          ...lane,
          token: "USDC",
          amount: 20n * USDC,
        });
        return [estimatedSeconds, Object.fromEntries(requests[0].url.searchParams)];
      };
      const asked = { token: ON_GOLIATH.USDC, amount: "20.0", direction: "GOLIATH_TO_ETHEREUM" };
      expect(await timeWith({ body: { feeAmount: "1", estimatedSeconds: 42 } })).to.eql([42, asked]);
      expect((await timeWith({ body: { feeAmount: "1" } }))[0]).to.be.within(3600, 3700);
      expect((await timeWith({ status: 503, body: "" }, THERE))[0]).to.be.within(144, 200);
    });

    it("refuses an amount that the bridge would refuse", () =>
      failure(bridgeWith().getQuote({ ...BACK, token: "USDC", amount: USDC }), "AMOUNT_TOO_SMALL"));
  });

  it("has gas budgets that cover each transfer's limit, and are under twice that", async () => {
    const largest = { approval: 0n, token: 0n, coin: 0n };
    for (const route of await bridgeWith().getRoutes()) {
      const side = { [Eth]: "ethereum", [Goliath]: "goliath", [Base]: "base" }[route.sourceChain];
      const { user } = chains[side];
      const builder = createEvmBuilder({ network: chains.deployment, chain: route.sourceChain });
      const validated = await bridgeWith().validateTransfer({
        ...route,
        amount: route.minAmount,
        sender: user.address,
        recipient: BOB,
      });
      const token = route.token.split(":")[1];
      const note = async (kind, transaction, from = user.address) => {
        // The node's own estimate, without the provider's margin.
        const call = chains[side].provider.getRpcTransaction({ ...transaction, from });
        const gas = BigInt(await chains[side].provider.send("eth_estimateGas", [call]));
        if (gas > largest[kind]) largest[kind] = gas;
      };
      await note(token === ZeroAddress ? "coin" : "token", builder.buildTransfer(validated));
      if (token !== ZeroAddress) await note("approval", builder.buildMaxApproval(token), chains.accounts[1].address);
    }
    expect(APPROVAL_GAS).to.be.within(largest.approval, 2n * largest.approval);
    expect(TOKEN_TRANSFER_GAS).to.be.within((largest.token * 12n) / 10n, (largest.token * 24n) / 10n);
    expect(COIN_TRANSFER_GAS).to.be.within((largest.coin * 12n) / 10n, (largest.coin * 24n) / 10n);
  });

  describe("getMaxAmount", () => {
    it("is a token's balance, less its dust, and no more than was bridged in", async () => {
      await erc20(ON_ETH.XCN, chains.ethereum.user).mint(ALICE, 30_000_000_007n);
      expect(await bridgeWith().getMaxAmount({ ...THERE, token: "XCN", sender: ALICE })).to.equal(30_000_000_000n);
      expect(await bridgeWith().getMaxAmount({ ...BACK, token: "XCN", sender: chains.address })).to.equal(
        BRIDGED_IN.XCN,
      );
      expect(await bridgeWith().getMaxAmount({ ...BACK, token: "USDC", sender: ALICE })).to.equal(0n);
    });

    for (const [side, lane, token, balance] of [
      ["ethereum", THERE, "ETH", parseEther("1")],
      ["goliath", BACK, "XCN", parseEther("7000")],
    ]) {
      it(`leaves enough ${token} for gas, so that it can be sent`, async () => {
        const signer = new Wallet(Wallet.createRandom().privateKey, chains[side].provider);
        await ask(side, "hardhat_setBalance", signer.address, toQuantity(balance));
        const query = { ...lane, token, sender: signer.address };
        expect(await bridgeWith().getMaxAmount({ ...query, isGasSponsored: true })).to.equal(balance);

        const amount = await bridgeWith().getMaxAmount(query);
        const transaction = createEvmBuilder({ network: chains.deployment, chain: lane.sourceChain }).buildTransfer(
          await bridgeWith().validateTransfer({ ...query, amount, recipient: BOB }),
        );
        const gasLimit = await signer.estimateGas(transaction);
        const { fee } = await (await signer.sendTransaction({ ...transaction, gasLimit })).wait();
        expect(balance - amount).to.be.within(fee, 5n * fee);
      });
    }
  });

  describe("symbols and plain addresses", () => {
    const { validateTransfer } = createBridge({ network: "mainnet" });
    const plain = { token: "usdc", amount: USDC, sender: ALICE, recipient: BOB.toLowerCase() };

    it("mean what the prefixed forms do, once the chains are named in any way", async () => {
      const expected = await validateTransfer(deposit("USDC", USDC));
      for (const input of [
        { ...THERE },
        { ...THERE, token: ON_ETH.USDC },
        { token: "eth:USDC", destChain: Goliath },
        { sender: `eth:${ALICE}`, recipient: `goliath:${BOB}` },
      ]) {
        expect(await validateTransfer({ ...plain, ...input })).to.eql(expected);
      }
    });

    it("are never given a chain by guessing, or one that contradicts a prefix", async () => {
      await failure(validateTransfer({ ...plain, destChain: Goliath }), "INVALID_ADDRESS", /pass sourceChain/);
      await failure(validateTransfer({ ...plain, sourceChain: Eth }), "INVALID_ADDRESS", /pass destChain/);
      await failure(
        validateTransfer({ ...plain, ...THERE, recipient: `base:${BOB}` }),
        "INVALID_CHAIN",
        /not on goliath/,
      );
      await failure(validateTransfer({ ...plain, ...THERE, token: "DAI" }), "TOKEN_NOT_REGISTERED", /ETH, USDC, XCN/);
    });
  });

  describe("warnings", () => {
    const codesOf = async (params, config = {}) =>
      (await bridgeWith(config).validateTransfer(params)).warnings.map(({ code }) => code);
    const toUser = () => ({ recipient: `goliath:${chains.address}` });
    const [STOP, REVERT] = ["0x00", "0x60006000fd"];

    it("are none for a recipient with gas, or one that is paid the coin", async () => {
      expect([await codesOf(deposit("USDC", USDC, toUser())), await codesOf(deposit("XCN", parseEther("1")))]).to.eql([
        [],
        [],
      ]);
    });

    it("say that the recipient has no gas, also when it has a crumb", async () => {
      expect(await codesOf(deposit("USDC", USDC))).to.eql(["RECIPIENT_HAS_NO_GAS"]);
      await ask("ethereum", "hardhat_setBalance", BOB, "0x1");
      expect(await codesOf(withdrawal("USDC", 10n * USDC))).to.eql(["RECIPIENT_HAS_NO_GAS"]);
    });

    it("say that a contract is not deployed where it would be paid, whoever sends, until it is", async () => {
      await ask("ethereum", "hardhat_setCode", BOB, STOP);
      for (const sender of [ALICE, BOB])
        expect(await codesOf(deposit("XCN", parseEther("1"), { sender: `eth:${sender}` }))).to.eql([
          "RECIPIENT_NOT_DEPLOYED",
        ]);
      await ask("goliath", "hardhat_setCode", BOB, STOP);
      expect([await codesOf(deposit("XCN", parseEther("1"))), await codesOf(deposit("USDC", USDC))]).to.eql([[], []]);
    });

    it("say that a contract refuses the coin", async () => {
      for (const side of ["ethereum", "goliath"]) await ask(side, "hardhat_setCode", BOB, REVERT);
      for (const params of [deposit("XCN", parseEther("1")), withdrawal("ETH", parseEther("1"))])
        expect(await codesOf(params)).to.eql(["RECIPIENT_REFUSES_COIN"]);
    });

    it("say what would hold the payout", async () => {
      expect(await codesOf(deposit("XCN", parseEther("2000000000"), toUser()))).to.eql([
        "RATE_LIMITED",
        "RESERVE_SHORT",
      ]);
      await chains.goliath.owned.pause(true, true);
      expect(await codesOf(deposit("USDC", USDC, toUser()))).to.eql(["PAYOUTS_STOPPED"]);
    });

    it("say that a node did not answer, which refuses nothing", async () => {
      const { url } = await serve(() => undefined);
      expect(await codesOf(deposit("USDC", USDC), { rpcUrls: { [Goliath]: url } })).to.eql(["NOT_CHECKED"]);
    });
  });

  it("has viem chains that read the devnet, with balances in 18 decimals through Multicall3", async () => {
    const viemChains = toViemChains(chains.deployment);
    expect(Object.values(viemChains).map(({ id }) => id)).to.eql([1, 327, 8453]);
    for (const [side, chain] of Object.entries(viemChains)) {
      const client = createPublicClient({ chain, transport: http(), batch: { multicall: true } });
      expect(await client.getBalance({ address: chains.address })).to.equal(
        await chains[side].provider.getBalance(chains.address),
      );
    }
    expect(viemChains.goliath.blockExplorers).to.equal(undefined);
    expect(toViemChains("mainnet").goliath).to.equal(goliath);
  });
});
