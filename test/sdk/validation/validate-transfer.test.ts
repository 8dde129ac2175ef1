import { expect } from "chai";
import { ContractFactory, encodeBytes32String, parseEther, toBeHex, ZeroAddress } from "ethers";

import { ChainKind, createBridge, PUBLIC_TESTNET } from "../../../src";
import { devnetToken } from "../../../src/devnet/token.generated";
import {
  ALICE,
  attest,
  BOB,
  BRIDGED_IN,
  deposit,
  Eth,
  failure,
  Goliath,
  LOCK,
  MINT,
  ON_ETH,
  ON_GOLIATH,
  payloadOf,
  stayOnLoopback,
  useFundedChains,
  useServers,
  withdrawal,
} from "../support";

const USDC = 10n ** 6n;

describe("validateTransfer", () => {
  stayOnLoopback();

  describe("for the public bridge, with no node", () => {
    const { validateTransfer, getRoute } = createBridge({ network: "mainnet" });

    it("fills in the defaults, and says what will arrive", async () => {
      const lowerCase = { sender: `goliath:${ALICE.toLowerCase()}`, recipient: ` eth:${BOB.toLowerCase()}\n` };
      expect(await validateTransfer(withdrawal("USDC", 10_000n * USDC, lowerCase))).to.eql({
        params: { ...withdrawal("USDC", 10_000n * USDC), fee: 25n * USDC, nativeFee: 0n, message: "" },
        sourceChain: 128,
        destChain: 0,
        normalizedAmount: 10_000n * USDC,
        normalizedFee: 25n * USDC,
        contractAddress: MINT,
        bridgedToken: `eth:${ON_ETH.USDC}`,
        dust: 0n,
        outputAmount: 9_975n * USDC,
        warnings: [],
      });
    });

    it("charges the documented minimum fees, from the documented minimum amounts", async () => {
      for (const [symbol, least, fee] of [
        ["ETH", 10n ** 16n, 3n * 10n ** 15n],
        ["USDC", 10n * USDC, 5n * USDC],
        ["XCN", parseEther("5000"), parseEther("1000")],
      ]) {
        expect((await validateTransfer(withdrawal(symbol, least))).outputAmount).to.equal(least - fee);
        const { details } = await failure(validateTransfer(withdrawal(symbol, least - 1n)), "AMOUNT_TOO_SMALL");
        expect(details.minAmount).to.equal(String(least));
      }
    });

    it("rounds the fee on XCN down to a base unit, and not to a tinyxcn", async () => {
      const { params } = await validateTransfer(withdrawal("XCN", parseEther("400000.00000001")));
      expect(params.fee).to.equal(parseEther("1000.000000000025"));
    });

    it("takes deposits for free, and leaves XCN's dust with the sender", async () => {
      expect(await validateTransfer(deposit("USDC", 1n, { fee: 0n, nativeFee: 0n }))).to.include({ outputAmount: 1n });
      expect(await validateTransfer(deposit("XCN", 30_000_000_007n))).to.include({
        dust: 7n,
        outputAmount: 30_000_000_000n,
        bridgedToken: `goliath:${ZeroAddress}`,
      });
    });

    it("knows the testnet's own tokens", async () => {
      const testnet = createBridge({ network: "testnet" });
      const token = `eth:${PUBLIC_TESTNET.ethereum.tokens.USDC}`;
      const { bridgedToken } = await testnet.validateTransfer(deposit("USDC", USDC, { token }));
      expect(bridgedToken).to.equal("goliath:0x4BE65Dce1D79B8728485B759eE06cC8053E824F4");
      await failure(testnet.validateTransfer(deposit("USDC", USDC)), "TOKEN_NOT_REGISTERED");
      await failure(() => testnet.api, "UNSUPPORTED_OPERATION", /apiUrl/);
    });

    it("finds a route by symbol, in any case", async () => {
      const route = await getRoute({ token: " usdc", sourceChain: Goliath, destChain: Eth });
      expect(route).to.include({ token: `goliath:${ON_GOLIATH.USDC}`, decimals: 6, minAmount: 10n * USDC });
      for (const token of ["DAI", "constructor"]) {
        await failure(
          getRoute({ token, sourceChain: Eth, destChain: Goliath }),
          "TOKEN_NOT_REGISTERED",
          /ETH, USDC, XCN/,
        );
      }
    });

    const typo = BOB.replace("fB", "Fb");
    for (const [fault, changes, code, message] of [
      ["a memo", { message: "hello" }, "INVALID_MEMO", /public bridge/],
      ["a native fee", { nativeFee: 1n }, "INVALID_AMOUNT", /public bridge/],
      ["a fee that is not the route's", { fee: 1n }, "INVALID_AMOUNT", /route charges 0/],
      ["a negative fee", { fee: -1n }, "INVALID_AMOUNT", /fee -1.*negative/],
      ["a negative amount", { amount: -1n }, "INVALID_AMOUNT", /negative/],
      ["2^128", { amount: 2n ** 128n }, "INVALID_AMOUNT", /uint128/],
      ["an amount as text", { amount: "100" }, "INVALID_AMOUNT", /parseAmount/],
      ["a number that has lost precision", { amount: 1e18 }, "INVALID_AMOUNT", /precision/],
      ["no amount", { amount: undefined }, "INVALID_AMOUNT", /integer/],
      ["half an emoji in the memo", { message: "\ud83d" }, "INVALID_MEMO", /well-formed/],
      ["a bad checksum", { recipient: `goliath:${typo}` }, "INVALID_CHECKSUM", /^recipient/],
      ["a short address", { sender: "eth:0x1234" }, "INVALID_ADDRESS", /^sender/],
      ["an address with no chain", { recipient: BOB }, "INVALID_ADDRESS", /names no chain/],
      ["the zero recipient", { recipient: `goliath:${ZeroAddress}` }, "INVALID_ADDRESS", /lost/],
      ["the first system address", { recipient: `goliath:${toBeHex(1, 20)}` }, "INVALID_ADDRESS", /system address/],
      ["the last system address", { recipient: `goliath:${toBeHex(750, 20)}` }, "INVALID_ADDRESS", /system address/],
      ["a bridge as recipient", { recipient: `goliath:${LOCK}` }, "INVALID_ADDRESS", /lost/],
      ["a token as recipient", { recipient: `goliath:${ON_GOLIATH.USDC}` }, "INVALID_ADDRESS", /lost/],
      ["an unknown prefix", { recipient: "near:alice.near" }, "INVALID_CHAIN", /"near"/],
      ["a chain with no bridge", { recipient: `base:${BOB}` }, "UNSUPPORTED_CHAIN", /public bridge.*base/],
      ["one chain at both ends", { recipient: `eth:${BOB}` }, "INVALID_CHAIN", /start and end/],
      ["a token of the other chain", { token: `goliath:${ON_GOLIATH.USDC}` }, "INVALID_CHAIN", /^token/],
      ["an unlisted token", { token: `eth:${ALICE}` }, "TOKEN_NOT_REGISTERED", /does not carry/],
    ]) {
      it(`refuses ${fault}`, () => failure(validateTransfer(deposit("USDC", USDC, changes)), code, message));
    }

    it("refuses a network or an RPC key that means nothing", async () => {
      for (const network of ["devnet", undefined, {}]) await failure(() => createBridge({ network }), "INVALID_CHAIN");
      const rpcUrls = { ethereum: "http://127.0.0.1:1" };
      await failure(() => createBridge({ network: "mainnet", rpcUrls }), "INVALID_CHAIN", /"ethereum" is no ChainKind/);
    });
  });

  describe("for a deployment", () => {
    const chains = useFundedChains();
    const serve = useServers();
    const validate = (params, changes) =>
      createBridge({ network: { ...chains.deployment, ...changes } }).validateTransfer(params);

    /** Lists a new token of Ethereum for Base, of which only Ethereum's side is needed to validate. */
    async function listForBase(decimals, remoteDecimals) {
      const { owned, user } = chains.ethereum;
      const token = await new ContractFactory(devnetToken.abi, devnetToken.bytecode, user).deploy("T", "T", decimals);
      await owned.setChain(ChainKind.Base, 8453, MINT, encodeBytes32String("base"));
      await owned.addRoute(ChainKind.Base, token.target, 9, ALICE, remoteDecimals);
      await owned.setRouteOpen(ChainKind.Base, token.target, true, true);
      const base = { chainId: 8453, rpc: "http://127.0.0.1:1", bridge: MINT, tokens: {} };
      return (changes) =>
        validate(deposit("USDC", 0n, { token: `eth:${token.target}`, recipient: `base:${BOB}`, ...changes }), { base });
    }

    it("defaults the fee to the one that the route has now", async () => {
      await chains.goliath.owned.setFees(Eth, ON_GOLIATH.USDC, 100, 0, 0);
      expect((await validate(withdrawal("USDC", 200n * USDC))).params.fee).to.equal(2n * USDC);
    });

    it("restates amounts for a destination with fewer decimals", async () => {
      const toBase = await listForBase(24, 18);
      expect(await toBase({ amount: 5_000_123n, fee: 1_999_999n })).to.include({
        destChain: ChainKind.Base,
        bridgedToken: `base:${ALICE}`,
        normalizedAmount: 5n,
        normalizedFee: 1n,
        dust: 123n,
        outputAmount: 4n,
      });
      await failure(toBase({ amount: 1_999_999n, fee: 1_000_000n }), "AMOUNT_TOO_SMALL");
    });

    it("refuses an amount that the destination's decimals cannot hold", async () => {
      const toBase = await listForBase(6, 18);
      await failure(toBase({ amount: 2n ** 100n }), "DECIMAL_OVERFLOW");
    });

    it("refuses a route between two spokes whose bridges are not connected", async () => {
      const base = { ...chains.deployment.goliath, chainId: 8453 };
      await failure(
        validate(withdrawal("USDC", 10n * USDC, { recipient: `base:${BOB}` }), { base }),
        "UNSUPPORTED_CHAIN",
      );
    });

    it("refuses a deposit that would overflow the ledger", async () => {
      const { details } = await failure(validate(deposit("USDC", 2n ** 128n - 1n)), "INVALID_AMOUNT", /room/);
      expect(details.maxAmount).to.equal(String(2n ** 128n - 1n - BRIDGED_IN.USDC));
    });

    it("does not count XCN that is still held as bridged in", async () => {
      const { owned, bridge } = chains.goliath;
      await owned.setRateLimit(Eth, ZeroAddress, 0, 3600);
      const { nextNonce } = await chains.ethereum.bridge.routes(Goliath, ON_ETH.XCN);
      const payload = payloadOf(Eth, nextNonce, ZeroAddress, parseEther("7"), BOB);
      await bridge.finTransfer(
        await attest(chains.keys.attester, chains.deployment.goliath, "TransferPayload", payload),
        payload,
      );
      expect(await bridge.held(ZeroAddress)).to.equal(parseEther("7"));

      const { details } = await failure(
        validate(withdrawal("XCN", BRIDGED_IN.XCN + parseEther("1"))),
        "INVALID_AMOUNT",
      );
      expect(details.maxAmount).to.equal(String(BRIDGED_IN.XCN));
    });

    it("says so when the node is another chain's, or the address holds no bridge", async () => {
      const { ethereum, goliath } = chains.deployment;
      const withEthereum = (changes) => validate(deposit("ETH", 1n), { ethereum: { ...ethereum, ...changes } });
      await failure(withEthereum({ rpc: goliath.rpc }), "DEPLOYMENT_MISMATCH", /chain 327, not 1/);
      await failure(withEthereum({ bridge: ALICE }), "DEPLOYMENT_MISMATCH", /not a bridge/);
      await failure(withEthereum({ bridge: ON_ETH.USDC }), "DEPLOYMENT_MISMATCH", /not a bridge/);
      await failure(withEthereum({ bridge: undefined }), "INVALID_ADDRESS", /ethereum\.bridge/);
      await failure(withEthereum({ chainId: "1" }), "INVALID_CHAIN", /ethereum\.chainId/);
    });

    it("reports a failing node without the key in its URL", async () => {
      const { url } = await serve(() => ({ status: 502, body: "Bad Gateway" }));
      const bridge = createBridge({ network: chains.deployment, rpcUrls: { [Eth]: `${url}/v3/secret` } });
      const error = await failure(bridge.validateTransfer(deposit("ETH", 1n)), "RPC_FAILED", /HTTP 502/);
      expect(error.message).to.not.include("secret");
    });
  });
});
