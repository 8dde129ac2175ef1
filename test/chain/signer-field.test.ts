import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

import { expect } from "chai";
import { concat, id, N, Signature, toBeHex, Transaction, Wallet } from "ethers";

import { signerField } from "../../src/chain/signer-field";
import { ATTESTATION_TYPES, attestationDomain } from "../../src/sdk/attestation";

const [WALLET, STRANGER] = ["key", "stranger"].map((name) => new Wallet(id(name)));
const BRIDGE = toBeHex(0xbb, 20);
const CALL = { chainId: 327, from: WALLET.address, to: BRIDGE, nonce: 7, data: "0x1234", value: 0n, gasLimit: 90_000n };
const LEGACY = { ...CALL, type: 0, gasPrice: 490n };
const DYNAMIC = { ...CALL, type: 2, maxFeePerGas: 30n, maxPriorityFeePerGas: 2n };
const DOMAIN = attestationDomain({ chainId: 327, bridge: BRIDGE });
const TYPES = ATTESTATION_TYPES.PayoutBatch;
const BATCH = { originChain: 0, payouts: [{ nonce: 2n ** 63n, token: BRIDGE, amount: 2n ** 127n, recipient: BRIDGE }] };

const open = (source) => signerField("theKey", "signTransaction").parse(source);

describe("a key that is any ethers Signer", () => {
  const keyWith = (methods) => open({ getAddress: () => WALLET.getAddress(), signTransaction: () => "", ...methods });

  const CHANGES = [
    [LEGACY, { chainId: 1 }, "chainId is 1, not 327"],
    [LEGACY, { chainId: 0 }, "chainId is 0, not 327"],
    [LEGACY, { to: STRANGER.address }, `to is ${STRANGER.address}`],
    [LEGACY, { nonce: 8 }, "nonce is 8, not 7"],
    [LEGACY, { value: 1n }, "value is 1, not 0"],
    [LEGACY, { gasLimit: 90_001n }, "gasLimit is 90001, not 90000"],
    [LEGACY, { gasPrice: 491n }, "gasPrice is 491, not 490"],
    [LEGACY, { type: 1 }, "type is 1, not 0"],
    [LEGACY, { data: "0x1235" }, "data or access list"],
    [DYNAMIC, { maxFeePerGas: 31n }, "maxFeePerGas is 31, not 30"],
    [DYNAMIC, { maxPriorityFeePerGas: 3n }, "maxPriorityFeePerGas is 3, not 2"],
    [DYNAMIC, { accessList: [{ address: BRIDGE, storageKeys: [] }] }, "data or access list"],
  ] as const;
  it("may change no field of a transaction", async () => {
    for (const [request, change, words] of CHANGES) {
      const key = keyWith({ signTransaction: (asked) => WALLET.signTransaction({ ...asked, ...change }) });
      await expect(key.signTransaction(request)).to.be.rejectedWith(`it signed another transaction, whose ${words}`);
    }
  });

  it("must sign with its own key, and sign what was asked", async () => {
    const words = `The signer of theKey: its answer is not ${WALLET.address}'s signature of what was asked`;
    const byStranger = keyWith({
      signTransaction: (asked) => STRANGER.signTransaction({ ...asked, from: undefined }),
      signTypedData: () => STRANGER.signTypedData(DOMAIN, TYPES, BATCH),
    });
    const careless = keyWith({
      signTransaction: (asked) => Transaction.from({ ...asked, from: undefined }).unsignedSerialized,
      signTypedData: () => WALLET.signTypedData({ ...DOMAIN, chainId: 1 }, TYPES, BATCH),
    });
    for (const key of [byStranger, careless]) {
      await expect(key.signTransaction(DYNAMIC)).to.be.rejectedWith(words);
      await expect(key.signTypedData(DOMAIN, TYPES, BATCH)).to.be.rejectedWith(words);
    }
  });

  it("may give a signature with a high s, or with a v of 0 or 1", async () => {
    const canonical = await WALLET.signTypedData(DOMAIN, TYPES, BATCH);
    const { r, s, yParity } = Signature.from(canonical);
    const twin = concat([r, toBeHex(N - BigInt(s), 32), toBeHex(28 - yParity)]);
    for (const form of [twin, concat([r, s, toBeHex(yParity)])]) {
      expect(await keyWith({ signTypedData: () => form }).signTypedData(DOMAIN, TYPES, BATCH)).to.equal(canonical);
    }
  });

  it("fails in its own words, without any URL in them", async () => {
    const key = keyWith({ signTransaction: () => Promise.reject(new Error("POST https://kms.example/SECRET: 403")) });
    await expect(key.signTransaction(LEGACY)).to.be.rejectedWith(/^The signer of theKey: POST \*\*\* 403$/);
  });
});

describe("a key behind a JSON-RPC signer", () => {
  let [server, url, calls, methods] = [];

  /** As Web3Signer's source has them: its own chain id whatever is asked, and typed data as text with a decimal one. */
  const WEB3SIGNER = {
    eth_accounts: () => [WALLET.address.toLowerCase()],
    eth_signTransaction: ({ gas, nonce, type: _ignored, ...fields }) =>
      WALLET.signTransaction({ ...fields, type: fields.maxFeePerGas ? 2 : 0, gasLimit: gas, nonce, chainId: 327 }),
    eth_signTypedData(_address, text) {
      const { domain, types, message } = JSON.parse(text);
      if (!/^\d+$/.test(domain.chainId)) throw new Error("Internal error");
      delete types.EIP712Domain;
      return WALLET.signTypedData(domain, types, message);
    },
  };

  before(async () => {
    server = createServer(async (request, response) => {
      const { method, params } = (await json(request)) as { method; params };
      calls.push({ method, path: request.url, authorization: request.headers.authorization });
      try {
        if (!methods[method]) throw new Error("Method not found");
        response.end(JSON.stringify({ result: await methods[method](...params) }));
      } catch ({ message }) {
        response.writeHead(400).end(JSON.stringify({ error: { code: -32000, message } }));
      }
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    url = `http://127.0.0.1:${server.address().port}`;
  });
  beforeEach(() => ([calls, methods] = [[], { ...WEB3SIGNER }]));
  after(() => server.close().closeAllConnections());

  const remote = (fields = {}) => open({ signer: url, address: WALLET.address.toLowerCase(), ...fields });

  it("signs transactions of both types, and typed data, as the key itself would", async () => {
    const key = remote({ token: "a-token" });
    for (const each of [LEGACY, DYNAMIC]) {
      expect(await key.signTransaction(each)).to.equal(await WALLET.signTransaction(each));
    }
    expect(await key.signTypedData(DOMAIN, TYPES, BATCH)).to.equal(await WALLET.signTypedData(DOMAIN, TYPES, BATCH));
    expect(calls.map(({ authorization }) => authorization)).to.eql(Array(3).fill("Bearer a-token"));
  });

  it("takes the answers of a node that holds the key, and keeps to the method that it has", async () => {
    methods = {
      eth_signTransaction: async (fields) => ({ raw: await WEB3SIGNER.eth_signTransaction(fields), tx: {} }),
      eth_signTypedData_v4: WEB3SIGNER.eth_signTypedData,
    };
    const key = remote();
    await key.signTypedData(DOMAIN, TYPES, BATCH);
    await key.signTypedData(DOMAIN, TYPES, BATCH);
    expect(calls.map(({ method }) => method.replace("eth_signTypedData", ""))).to.eql(["", "_v4", "_v4"]);
    expect(await key.signTransaction(LEGACY)).to.equal(await WALLET.signTransaction(LEGACY));
  });

  it("asks each chain's own URL, and notices one that signs for another chain", async () => {
    const key = remote({ signer: { 1: `${url}/one`, 327: `${url}/goliath` } });
    await key.signTransaction(LEGACY);
    await expect(key.signTransaction({ ...DYNAMIC, chainId: 1 })).to.be.rejectedWith("chainId is 327, not 1");
    await key.probe();
    await expect(key.probe(8453)).to.be.rejectedWith("the config gives it no URL for chain 8453");
    expect(calls.map(({ path }) => path)).to.eql(["/goliath", "/one", "/one", "/goliath"]);
  });

  it("says that the signer lacks the key, or is too slow", async () => {
    await expect(remote({ address: STRANGER.address }).probe(1)).to.be.rejectedWith(`no key for ${STRANGER.address}`);
    methods.eth_signTransaction = () => new Promise(() => undefined);
    await expect(remote({ timeoutMs: 10 }).signTransaction(LEGACY)).to.be.rejectedWith("Timed out after 10 ms");
  });

  it("masks its URL's secrets and its token in what the signer says", async () => {
    methods = { eth_signTypedData: () => Promise.reject(new Error("/SECRET-path is not for SECRET-token")) };
    const key = remote({ signer: `${url}/SECRET-path`, token: "SECRET-token" });
    await expect(key.signTypedData(DOMAIN, TYPES, BATCH)).to.be.rejectedWith(
      "The signer of theKey: eth_signTypedData was refused (/*** is not for ***); eth_signTypedData_v4 was refused (Method not found)",
    );
  });
});
