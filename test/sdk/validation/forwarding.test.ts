import { expect } from "chai";
import { encodeBytes32String, parseEther, Wallet } from "ethers";

import released from "../../../fixtures/released/contracts.json";
import { createBridge, createEvmBuilder, parseTransferForwardedEvents } from "../../../src";
import { startBridgeChains } from "../../../src/devnet/chains";
import { BridgeLock__factory } from "../../../typechain-types";
import {
  ALICE,
  Base,
  BOB,
  BRIDGED_IN,
  deposit,
  failure,
  Goliath,
  LOCK,
  MINT,
  ON_ETH,
  stayOnLoopback,
  useServers,
  withdrawal,
} from "../support";
import { carry, forwardedLane, OBSTACLES, useThreeChains } from "./forwarding-support";

const USDC = 10n ** 6n;
const toBase = (symbol, amount, to = BOB) => withdrawal(symbol, amount, { recipient: `base:${to}` });

describe("a transfer between Goliath and Base", () => {
  stayOnLoopback();
  const serve = useServers();

  describe("on three chains whose decimals differ", () => {
    const chains = useThreeChains();
    const bridge = (config = {}) => createBridge({ network: chains.deployment, ...config });
    const build = (validated) =>
      createEvmBuilder({ network: chains.deployment, chain: validated.sourceChain }).buildTransfer(validated);

    it("sends native XCN without the dust that Base cannot represent, for one fee", async () => {
      const validated = await bridge().validateTransfer(toBase("XCN", parseEther("6000.123456789")));
      expect(validated).to.include({
        dust: parseEther("0.000000789"),
        outputAmount: 5_000_123_456n,
        bridgedToken: `base:${chains.deployment.base.tokens.XCN}`,
      });
      expect(await carry(chains, forwardedLane(chains, "goliath", "XCN"), build(validated), BOB)).to.eql({
        taken: parseEther("6000.123456"),
        charged: 1_000_000_000n,
        arrived: 5_000_123_456n,
      });
    });

    it("leaves a token's dust with its sender on Base", async () => {
      const lane = forwardedLane(chains, "base", "USDC");
      const amount = parseEther("100.0000019");
      const params = { token: `base:${lane.from.token}`, amount, sender: `base:${ALICE}`, recipient: `goliath:${BOB}` };
      const validated = await bridge().validateTransfer(params);
      expect(validated).to.include({ dust: parseEther("0.0000009"), outputAmount: 95_000_001n });
      expect(await carry(chains, lane, build(validated), BOB)).to.eql({
        taken: parseEther("100.000001"),
        charged: 5n * USDC,
        arrived: 95_000_001n,
      });
    });

    it("can take no more than was bridged to its source", async () => {
      const route = await bridge().getRoute({ token: "XCN", sourceChain: Goliath, destChain: Base });
      expect(route).to.include({ capacity: BRIDGED_IN.XCN, isOpen: true, isPaused: false, destDecimals: 6 });
      await failure(
        bridge().validateTransfer(toBase("XCN", BRIDGED_IN.XCN + 10n ** 12n)),
        "INVALID_AMOUNT",
        /bridged in/,
      );
    });

    for (const [obstacle, [code, message, arrange]] of Object.entries(OBSTACLES)) {
      it(`is refused for ${obstacle}`, async () => {
        await arrange(forwardedLane(chains, "goliath", "USDC"));
        await failure(bridge().validateTransfer(toBase("USDC", 100n * USDC)), code, message);
      });
    }

    it("is refused if the source has wrong decimals for the token on Base", async () => {
      const { from, to } = forwardedLane(chains, "goliath", "USDC");
      await from.owned.correctRoute(Base, from.token, 5, to.token, 6);
      await failure(bridge().validateTransfer(toBase("USDC", 100n * USDC)), "ROUTE_CLOSED", /disagree on the token/);
    });

    it("is refused for a recipient that only Ethereum's bridge would refuse", async () => {
      await chains.ethereum.owned.setChain(3, 42_161, ALICE, encodeBytes32String("arb"));
      for (const recipient of [ALICE, ON_ETH.USDC]) {
        await failure(bridge().validateTransfer(toBase("USDC", 100n * USDC, recipient)), "INVALID_ADDRESS");
      }
    });

    it("is never sent by an intent, which would pay on Ethereum", async () => {
      const options = { ...toBase("XCN", parseEther("6000")), sender: undefined, useIntent: true };
      const sending = bridge({ apiUrl: (await serve(() => undefined)).url }).transfer({
        ...options,
        signer: new Wallet(chains.accounts[0].privateKey),
      });
      await failure(sending, "UNSUPPORTED_OPERATION", /Leave useIntent out to send to base/);
    });

    it("does not take a failing node for a bridge of version 1", async () => {
      const error = { code: -32000, message: "header not found" };
      const { url } = await serve(({ body }) => ({ body: { jsonrpc: "2.0", id: body.id, error } }));
      await failure(bridge({ rpcUrls: { [Base]: url } }).validateTransfer(toBase("USDC", 100n * USDC)), "RPC_FAILED");
    });
  });

  it("is found in a batch's logs, and not in a look-alike's", () => {
    const log = (address, ...args) => ({
      address,
      ...BridgeLock__factory.createInterface().encodeEventLog("TransferForwarded", args),
    });
    const logs = [log(LOCK, 128, 7, 9, 4), log(MINT, 128, 1, 1, 4), log(LOCK, 4, 8, 3, 128)];
    expect(parseTransferForwardedEvents(logs, LOCK)).to.eql([
      { originChain: Goliath, originNonce: 7n, onwardNonce: 9n, destinationChain: Base },
      { originChain: Base, originNonce: 8n, onwardNonce: 3n, destinationChain: Goliath },
    ]);
  });

  it("is refused by name on a BridgeLock of version 1, whose own routes to Base work", async () => {
    const chains = await startBridgeChains({ with: ["base"], contracts: { BridgeLock: released.BridgeLock } });
    try {
      const { validateTransfer } = createBridge({ network: chains.deployment });
      await failure(validateTransfer(toBase("USDC", 100n * USDC)), "UNSUPPORTED_CHAIN", /on ethereum is of version 1/);
      const validated = await validateTransfer(deposit("USDC", USDC, { recipient: `base:${BOB}` }));
      expect(validated.outputAmount).to.equal(USDC);
    } finally {
      await chains.close();
    }
  });
});
