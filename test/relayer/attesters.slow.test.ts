import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";

import { expect } from "chai";
import { ContractFactory, id, parseEther, verifyTypedData, Wallet, ZeroAddress } from "ethers";

import { devnetToken } from "../../src/devnet/token.generated";
import { startAttester } from "../../src/relayer";
import { ATTESTATION_TYPES, joinSignatures } from "../../src/sdk/attestation";
import { ChainKind } from "../../src/sdk/chains";
import { expectRefusal, usdc } from "./api/support";
import { CONFIRMATIONS, createRig, newAddress, until } from "./rig";

const TOKEN = "a-bearer-token";
const HOLD_SECONDS = 3_600;
const RETURN_DELAY_SECONDS = 7 * 86_400;
const CHAINS = { ethereum: { confirmations: CONFIRMATIONS }, goliath: { holdSeconds: HOLD_SECONDS } };
const DEPOSIT = { origin: "ethereum", destination: "goliath" };
const WITHDRAWAL = { origin: "goliath", destination: "ethereum" };

describe("goliath-bridge attest", () => {
  const wallets = [1, 2, 3].map((number) => new Wallet(id(`attester ${number}`)));
  const attesters = [];
  const impostors = [];
  let rig;

  before(async () => {
    rig = await createRig({ attesters: wallets.map(({ address }) => address), threshold: 2 });
    for (const { address, privateKey } of wallets) {
      attesters.push(
        await startAttester({
          deployment: rig.deployment,
          database: join(rig.directory, `${address}.sqlite`),
          attesterKey: privateKey,
          chains: CHAINS,
          api: { port: 0, token: TOKEN },
          pollIntervalMs: 100,
          logLevel: "silent",
        }),
      );
    }
    await relayThrough(attesters);
    await rig.reaches(await rig.lock.deposit(rig.xcn, parseEther("900000"), newAddress()), "COMPLETED");
  });
  after(async () => {
    await Promise.all(attesters.map((attester) => attester.stop()));
    await rig.close();
    for (const server of impostors) server.close().closeAllConnections();
  });

  /** Starts a relayer that has no attester's key of its own. */
  const relayThrough = (services, options = {}) =>
    rig.start({
      attesterKey: undefined,
      attesters: services.map(({ url, token = TOKEN }) => ({ url, token })),
      chains: CHAINS,
      pollIntervalMs: 100,
      ...options,
    });

  /** Says that it is the third attester, and answers a request to sign with `answer`, or never. */
  async function impostor(answer) {
    const server = createServer(({ url }, response) => {
      const body = url === "/v1/id" ? { address: wallets[2].address } : answer;
      if (body) response.end(JSON.stringify(body));
    });
    impostors.push(server);
    await once(server.listen(0, "127.0.0.1"), "listening");
    return { url: `http://127.0.0.1:${server.address().port}` };
  }

  async function post(body, authorization = `Bearer ${TOKEN}`) {
    const response = await fetch(`${attesters[0].url}/v1/sign`, {
      method: "POST",
      headers: { "content-type": "application/json", ...(authorization && { authorization }) },
      body: JSON.stringify(body, (_key, value) => (typeof value === "bigint" ? `${value}` : value)),
    });
    return { status: response.status, body: await response.json() };
  }

  async function expectDelivery() {
    const recipient = newAddress();
    await rig.reaches(await rig.lock.deposit(rig.usdc, usdc("7"), recipient), "COMPLETED");
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(7_000_000n);
  }

  const problems = async () => (await rig.api("/health")).body.problems.join("\n");

  async function logMetadata() {
    const token = await new ContractFactory(devnetToken.abi, devnetToken.bytecode, rig.lock.runner).deploy(
      "New",
      "NEW",
      9,
    );
    const metadata = { token: `eth:${token.target.toLowerCase()}`, name: "New", symbol: "NEW", decimals: 9 };
    return { txHash: (await rig.lock.logMetadata(token)).hash, metadata };
  }

  describe("asked by a relayer that lies", () => {
    before(() => rig.stop());

    /** What the first attester says, once it has read both chains. */
    async function ask(request) {
      await rig.caughtUp(attesters[0]);
      const { status, body } = await post(request);
      expect(status, body.message).to.equal(200);
      return body;
    }
    async function expectNothing(request, reason) {
      const answer = await ask(request);
      expect(answer).to.have.all.keys("refusal", "nonces", "spent");
      expect(answer.refusal).to.include(reason);
    }
    const expectSignature = async (request) => expect(await ask(request)).to.have.all.keys("signature");

    async function nonceOf(transaction, bridge) {
      const { logs } = await transaction.wait();
      return BigInt.asUintN(64, BigInt(logs.find(({ address }) => address === bridge.target).topics[1]));
    }
    async function deposit() {
      const recipient = newAddress();
      const nonce = await nonceOf(await rig.lock.deposit(rig.usdc, usdc("5"), recipient), rig.lock);
      return { nonce, token: rig.bridgedUsdc.target, amount: 5_000_000n, recipient };
    }
    /** A plain transfer of 6,000 XCN, and the request to pay it by an intent. */
    async function payXcn() {
      const nonce = await nonceOf(await rig.payXcn(parseEther("6000")), rig.mint);
      return (intent, recipient = intent.recipientAddress) => ({
        kind: "transfer",
        ...WITHDRAWAL,
        claim: { nonce, token: rig.xcn.target, amount: parseEther("5000"), recipient, intent },
      });
    }
    const signIntent = (fields = {}, signer = rig.user) =>
      rig.signIntent({ recipientAddress: newAddress(), amountAtomic: parseEther("6000"), ...fields }, signer);

    it("signs a deposit once it is confirmed, and not a block before", async () => {
      const claims = [await deposit()];
      await rig.ethereum.mine(CONFIRMATIONS - 2);
      await expectNothing({ kind: "batch", ...DEPOSIT, claims }, "has not confirmed");

      await rig.ethereum.mine();
      const { signature } = await ask({ kind: "batch", ...DEPOSIT, claims });
      const domain = { name: "GoliathBridge", version: "1", chainId: 327, verifyingContract: rig.mint.target };
      const batch = { originChain: ChainKind.Eth, payouts: claims };
      expect(verifyTypedData(domain, ATTESTATION_TYPES.PayoutBatch, batch, signature)).to.equal(wallets[0].address);
    });

    it("signs no made-up transfer, amount, recipient, token or lane, alone or beside a real one", async () => {
      const [real, other] = [await deposit(), await deposit()];
      await rig.ethereum.mine(CONFIRMATIONS);
      const lies = [
        { nonce: other.nonce + 1n },
        { amount: 5_000_001n },
        { amount: 4_999_999n },
        { recipient: newAddress() },
        { token: ZeroAddress },
      ];
      for (const claim of lies.map((lie) => ({ ...other, ...lie }))) {
        await expectNothing({ kind: "transfer", ...DEPOSIT, claim }, "has not confirmed");
        expect((await ask({ kind: "batch", ...DEPOSIT, claims: [real, claim] })).nonces).to.deep.equal([
          `${claim.nonce}`,
        ]);
      }
      await expectNothing({ kind: "transfer", ...WITHDRAWAL, claim: real }, "has not confirmed");
      await expectNothing({ kind: "transfer", ...DEPOSIT, destination: "base", claim: real }, "no lane");
      await expectSignature({ kind: "batch", ...DEPOSIT, claims: [real, other] });
    });

    it("signs a withdrawal only after its hold", async () => {
      const [by, intent] = [await payXcn(), await signIntent()];
      await rig.advanceTime(HOLD_SECONDS - 600);
      await expectNothing(by(intent), "its withdrawal delay has not ended");
      await rig.advanceTime(600);
      await expectSignature(by(intent));
    });

    it("signs no plain transfer whose intent is absent, forged, another's or unfit", async () => {
      const [expired, thief] = [await signIntent({ deadline: 1_000 }), Wallet.createRandom()];
      const [by, intent] = [await payXcn(), await signIntent()];
      await rig.advanceTime(HOLD_SECONDS);

      await expectNothing(by(undefined, thief.address), "no intent names");
      await expectNothing(by(intent, thief.address), "no intent names");
      await expectNothing(by({ ...intent, recipientAddress: thief.address }), "did not sign");
      await expectNothing(by(await signIntent({ senderAddress: rig.user.address }, thief)), "did not sign");
      await expectNothing(by(await signIntent({}, thief)), "does not fit");
      await expectNothing(by(await signIntent({ amountAtomic: parseEther("6001") })), "does not fit");
      await expectNothing(by(await signIntent({ amountAtomic: parseEther("5999") })), "does not fit");
      await expectNothing(by(expired), "does not fit");
      await expectNothing(by(await signIntent({ recipientAddress: rig.xcn.target })), "a bridge or a token");
      await expectSignature(by(intent));
    });

    it("lets an intent pay one transfer, even when two ask at once", async () => {
      const [both, intent] = [[await payXcn(), await payXcn()], await signIntent()];
      await rig.advanceTime(HOLD_SECONDS);
      const answers = await Promise.all(both.map((by) => ask(by(intent))));
      const winner = answers.findIndex(({ signature }) => signature);

      expect(answers[1 - winner].refusal).to.include("not this transfer's");
      await expectNothing(both[1 - winner](intent), "not this transfer's");
      await expectSignature(both[winner](intent));
    });

    it("does not use up an intent on a transfer that has been paid", async () => {
      const [paid, unpaid] = [await payXcn(), await payXcn()];
      const [first, second] = [await signIntent(), await signIntent()];
      await rig.advanceTime(HOLD_SECONDS);
      const payouts = [paid(first).claim];
      const domain = { name: "GoliathBridge", version: "1", chainId: 1, verifyingContract: rig.lock.target };
      const signatures = wallets.map(async (wallet) => ({
        signer: wallet.address,
        signature: await wallet.signTypedData(domain, ATTESTATION_TYPES.PayoutBatch, {
          originChain: ChainKind.Goliath,
          payouts,
        }),
      }));
      await rig.lock.finTransferBatch(joinSignatures(await Promise.all(signatures)), ChainKind.Goliath, payouts);
      await rig.ethereum.mine(CONFIRMATIONS);

      await expectNothing(paid(second), "already settled");
      await expectSignature(unpaid(second));
    });

    it("signs a return only of a real transfer, to its sender, after the wait", async () => {
      const { nonce, token, amount } = await deposit();
      const sentAt = BigInt((await rig.ethereum.provider.getBlock("latest")).timestamp);
      const request = (lie = {}) => ({
        kind: "return",
        ...DEPOSIT,
        transfer: { nonce, token, amount, sender: rig.user.address, sentAt, ...lie },
      });
      await rig.ethereum.mine(CONFIRMATIONS);
      await expectNothing(request(), "not waited long enough");

      await rig.advanceTime(RETURN_DELAY_SECONDS + 3_600);
      const lies = [
        { nonce: nonce + 1n },
        { token: ZeroAddress },
        { amount: amount + 1n },
        { amount: amount - 1n },
        { sender: newAddress() },
        { sentAt: 1n },
      ];
      for (const lie of lies) await expectNothing(request(lie), "has not confirmed");
      await expectSignature(request());
    });

    it("signs no return of a return, nor a second return of what it gave back", async () => {
      const timeOf = async (side) => BigInt((await side.provider.getBlock("latest")).timestamp);
      const { nonce, token, amount } = await deposit();
      const transfer = { nonce, token, amount, sender: rig.user.address, sentAt: await timeOf(rig.ethereum) };
      await rig.advanceTime(RETURN_DELAY_SECONDS + 3_600);
      await rig.ethereum.mine(CONFIRMATIONS);
      const domain = { name: "GoliathBridge", version: "1", chainId: 327, verifyingContract: rig.mint.target };
      const request = { originChain: ChainKind.Eth, ...transfer };
      const signatures = wallets.map(async (wallet) => ({
        signer: wallet.address,
        signature: await wallet.signTypedData(domain, ATTESTATION_TYPES.TransferReturn, request),
      }));
      const returned = await rig.mint.returnTransfer(joinSignatures(await Promise.all(signatures)), request);
      const back = {
        nonce: await nonceOf(returned, rig.mint),
        token: rig.usdc.target,
        amount,
        sender: rig.mint.target,
      };
      const sentAt = await timeOf(rig.goliath);
      await rig.advanceTime(RETURN_DELAY_SECONDS + 3_600);

      await expectNothing({ kind: "return", ...WITHDRAWAL, transfer: { ...back, sentAt } }, "itself a return");
      await expectNothing({ kind: "return", ...DEPOSIT, transfer }, "already settled");
    });

    it("signs metadata only as a confirmed LogMetadata has it", async () => {
      const request = { kind: "metadata", ...DEPOSIT, ...(await logMetadata()) };
      await expectNothing(request, "has not confirmed");
      await rig.ethereum.mine(CONFIRMATIONS - 1);
      for (const lie of [
        { token: `eth:${newAddress()}` },
        { name: "USD Coin" },
        { symbol: "\ud800" },
        { decimals: 18 },
      ]) {
        await expectNothing({ ...request, metadata: { ...request.metadata, ...lie } }, "has not confirmed");
      }
      await expectNothing({ ...request, txHash: id("unknown") }, "has not confirmed");
      await expectSignature(request);
    });

    it("wants its bearer token for signing, and none for health", async () => {
      for (const authorization of [null, "Bearer wrong", TOKEN])
        expectRefusal(await post({}, authorization), 401, "UNAUTHORIZED");
      expectRefusal(await post({ kind: "batch", ...DEPOSIT, claims: [] }), 400, "VALIDATION_ERROR", "claims: ");
      await until("health", async () => (await fetch(`${attesters[0].url}/health`, { method: "HEAD" })).ok);
    });
  });

  describe("two of three", () => {
    it("pay a withdrawal by an intent that only the relayer was given", async () => {
      await relayThrough(attesters);
      await rig.caughtUp();
      const intent = await rig.signIntent({ recipientAddress: newAddress(), amountAtomic: parseEther("7000") });
      await rig.api("/bridge/xcn-withdraw-intent", intent);
      const payment = await rig.payXcn(parseEther("7000"));
      await rig.advanceTime(HOLD_SECONDS);

      await rig.reaches(payment, "COMPLETED");
      expect(await rig.xcn.balanceOf(intent.recipientAddress)).to.equal(parseEther("6000"));
    });

    it("free a transfer from an intent that they have spent, which a relayer with a new database has taken again", async () => {
      const sign = () => rig.signIntent({ recipientAddress: newAddress(), amountAtomic: parseEther("7100"), deadline });
      const deadline = (await rig.goliath.provider.getBlock("latest")).timestamp + 80_000;
      const [spent, fresh] = [await sign(), await sign()];
      const pay = async (intent) => {
        await rig.caughtUp();
        expect((await rig.api("/bridge/xcn-withdraw-intent", intent)).status).to.equal(200);
        const payment = await rig.payXcn(parseEther("7100"));
        await rig.advanceTime(HOLD_SECONDS);
        return payment;
      };
      await rig.reaches(await pay(spent), "COMPLETED");
      await rig.stop();
      rig.deleteDatabase();
      await relayThrough(attesters);

      const second = await pay(spent);
      expect((await rig.reaches(second, "DELAYED")).recipient).to.equal(null);
      await rig.api("/bridge/xcn-withdraw-intent", fresh);
      await rig.reaches(second, "COMPLETED");
      for (const { recipientAddress } of [spent, fresh])
        expect(await rig.xcn.balanceOf(recipientAddress)).to.equal(parseEther("6100"));
    });

    it("are asked about 32 intents at a time", async () => {
      const payments = [];
      for (let count = 0; count < 33; count++) {
        const amountAtomic = parseEther(`${5100 + count}`);
        await rig.api(
          "/bridge/xcn-withdraw-intent",
          await rig.signIntent({ recipientAddress: rig.user.address, amountAtomic }),
        );
        payments.push(await rig.payXcn(amountAtomic));
      }
      await rig.caughtUp();
      await rig.advanceTime(HOLD_SECONDS);

      const hashes = [];
      for (const payment of payments) hashes.push((await rig.reaches(payment, "COMPLETED")).destinationTxHash);
      expect(new Set(hashes).size).to.be.at.least(2);
    });

    it("return a transfer that never got an intent", async () => {
      const sender = await rig.goliath.signer(rig.chains.accounts[1].privateKey);
      const payment = await sender.sendTransaction({ to: rig.mint, value: parseEther("8000") });
      const before = await rig.goliath.provider.getBalance(sender);
      await rig.advanceTime(RETURN_DELAY_SECONDS + 3_600);

      const { destinationTxHash } = await rig.reaches(payment, "EXPIRED");
      await rig.reaches({ hash: destinationTxHash }, "COMPLETED");
      expect((await rig.goliath.provider.getBalance(sender)) - before).to.equal(parseEther("7000"));
    });

    it("attest a token's metadata", async () => {
      const { txHash, metadata } = await logMetadata();
      await rig.ethereum.mine(CONFIRMATIONS - 1);
      const { body } = await rig.api(`/bridge/token-attestation?txHash=${txHash}`);
      await rig.mint.deployToken(body.signatureData, metadata);
      expect(await rig.mint.getBridgedToken(metadata.token)).to.not.equal(ZeroAddress);
    });

    it("do not wait for one that hangs", async () => {
      await relayThrough([await impostor(undefined), attesters[0], attesters[1]], { rpcTimeoutMs: 3_600_000 });
      await expectDelivery();
    });

    it("ask one that was a moment behind again, while another hangs", async () => {
      const [url, asked] = [attesters[1].url, []];
      const behind = createServer(async (request, response) => {
        const body = await text(request);
        if (request.url.endsWith("/sign") && asked.push(body) === 1) {
          return void response.end(JSON.stringify({ refusal: "not confirmed yet", nonces: [] }));
        }
        const headers = { "content-type": "application/json", authorization: request.headers.authorization };
        response.end(await (await fetch(url + request.url, { method: "POST", headers, body })).text());
      });
      await once(behind.listen(0, "127.0.0.1"), "listening");
      try {
        const late = { ...attesters[1], url: `http://127.0.0.1:${behind.address().port}` };
        await relayThrough([await impostor(undefined), attesters[0], late], { rpcTimeoutMs: 3_600_000 });
        await expectDelivery();
      } finally {
        behind.close().closeAllConnections();
      }
    });

    it("leave out a signature that the contract would not take", async () => {
      const forger = await impostor({ signature: await wallets[2].signMessage("something else") });
      await relayThrough([forger, attesters[0], attesters[1]]);
      await expectDelivery();
    });

    it("count one attester once, and say when a token is wrong", async () => {
      await relayThrough([attesters[0], attesters[0], { ...attesters[1], token: "a-wrong-token" }]);
      const transfer = await rig.lock.deposit(rig.usdc, usdc("1"), newAddress());
      await rig.reaches(transfer, "AWAITING_RELAY");
      await rig.caughtUp(attesters[0]);

      expectRefusal(await rig.api(`/bridge/attestation?originTxHash=${transfer.hash}`), 503, "SERVICE_UNAVAILABLE");
      await until("the alert", async () => (await problems()).includes("attester 3: HTTP 401"));
      expect(await problems())
        .to.include("goliath needs 2 attesters")
        .and.not.include("a-wrong-token");
    });

    it("carry on, and stay healthy, with one down", async () => {
      await relayThrough(attesters);
      await attesters[0].stop();
      await expectDelivery();
      await until("health", async () => (await problems()) === "");
    });

    it("follow a change of the set without a restart", async () => {
      const setTo = (...addresses) =>
        rig.owner.mint.setAttesters(
          addresses.toSorted((a, b) => (BigInt(a) < BigInt(b) ? -1 : 1)),
          2,
        );
      await setTo(wallets[1].address, newAddress());
      const transfer = await rig.lock.deposit(rig.usdc, usdc("1"), newAddress());
      await rig.reaches(transfer, "AWAITING_RELAY");
      await until("the alert", async () =>
        (await problems()).includes(`${wallets[2].address.toLowerCase()} is not an attester on goliath`),
      );
      expect((await rig.operation(transfer)).status).to.equal("AWAITING_RELAY");

      await setTo(wallets[1].address, wallets[2].address);
      await rig.reaches(transfer, "COMPLETED");
    });
  });
});
