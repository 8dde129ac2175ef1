import { randomUUID } from "node:crypto";
import { join } from "node:path";

import { expect } from "chai";
import { id, keccak256, parseEther, Signature, Wallet, ZeroAddress } from "ethers";

import { XCN_WITHDRAW_INTENT_TYPES } from "../../../src/sdk/intent";
import { newAddress, until } from "../rig";
import { deploySmartAccount, Manner } from "../smart-account";
import { createApiRig, expectRefusal, upperCase } from "./support";

const FEE = parseEther("1000");

describe("API: withdrawing XCN by intent", () => {
  let rig, amount;
  before(async () => {
    rig = await createApiRig({ pollIntervalMs: 50 });
    await rig.reaches(await rig.lock.deposit(rig.xcn, parseEther("900000"), newAddress()), "COMPLETED");
    amount = parseEther("5000");
  });
  // An amount of its own keeps each test's intents from fitting another's transfers.
  beforeEach(() => (amount += parseEther("1")));
  after(() => rig.close());

  const sign = (fields = {}, signer = rig.user) =>
    rig.signIntent({ recipientAddress: newAddress(), amountAtomic: amount, ...fields }, signer);
  const post = (intent) => rig.api("/bridge/xcn-withdraw-intent", intent);
  const bind = ({ intentId, senderAddress }, { hash }) =>
    rig.api("/bridge/xcn-withdraw-intent/bind-origin", { intentId, senderAddress, originTxHash: hash });
  const received = ({ recipientAddress }) => rig.xcn.balanceOf(recipientAddress);
  const goliathTime = async () => (await rig.goliath.provider.getBlock("latest")).timestamp;
  const unmined = () => ({ hash: id(randomUUID()) });

  async function register(fields = {}, signer = rig.user) {
    const intent = await sign(fields, signer);
    const { status, body } = await post(intent);
    expect(status, body.message).to.equal(200);
    return { ...intent, ...body };
  }

  /** The user's plain transfer, signed so that its hash is known, and not yet sent. */
  async function prepare(value, to = rig.mint.target) {
    const wallet = rig.user.connect(rig.goliath.provider);
    const raw = await wallet.signTransaction(await wallet.populateTransaction({ to, value }));
    return { hash: keccak256(raw), send: () => rig.goliath.rpc("eth_sendRawTransaction", raw) };
  }

  describe("as apps do it", () => {
    it("signs, registers, binds before the transfer is mined, and is paid less the dust and the fee", async () => {
      const dusty = amount + 9_999_999_999n;
      const intent = await register({ amountAtomic: dusty });
      expect(intent).to.include({
        relayerWalletAddress: rig.mint.target,
        expiresAt: new Date(intent.deadline * 1000).toISOString(),
      });

      const payment = await prepare(dusty, intent.relayerWalletAddress);
      const bound = { status: 200, body: { intentId: intent.intentId, originTxHash: payment.hash } };
      expect(await bind(intent, payment)).to.deep.equal(bound);
      expect(await bind(intent, payment)).to.deep.equal(bound);
      expectRefusal(await rig.api(`/bridge/status?originTxHash=${payment.hash}`), 404, "OPERATION_NOT_FOUND");
      await payment.send();

      const operation = await rig.reaches(payment, "COMPLETED");
      expect(operation).to.include({ token: "XCN", amount: `${amount}`, recipient: intent.recipientAddress });
      expect(await received(intent)).to.equal(amount - FEE);
      expect(await bind(intent, payment)).to.deep.equal(bound);
    });

    it("pays a user who closes the tab before binding, and accepts the bind that comes after all", async () => {
      const intent = await register();
      const payment = await rig.payXcn(amount);
      await rig.reaches(payment, "COMPLETED");

      expect(await received(intent)).to.equal(amount - FEE);
      expect((await bind(intent, payment)).status).to.equal(200);
      expectRefusal(await bind(intent, unmined()), 409, "INTENT_NOT_PENDING");
    });

    it("pays a transfer that the wallet sent in place of the bound one", async () => {
      const intent = await register();
      await bind(intent, unmined());
      const replacement = await rig.payXcn(amount);
      expect((await rig.reaches(replacement, "COMPLETED")).recipient).to.equal(intent.recipientAddress);
    });

    it("takes any letter case, and each form of a signature", async () => {
      const intent = await sign({ idempotencyKey: "clé 🔑 '; --" });
      const { r, s, yParity, compactSerialized } = Signature.from(intent.signature);
      const spelling = {
        senderAddress: upperCase(intent.senderAddress),
        recipientAddress: intent.recipientAddress.toLowerCase(),
      };
      const ids = new Set();
      for (const signature of [compactSerialized, `${r}${s.slice(2)}0${yParity}`, upperCase(intent.signature)]) {
        ids.add((await post({ ...intent, ...spelling, signature })).body.intentId);
      }

      const [intentId] = ids;
      const { hash } = unmined();
      expect(ids.size).to.equal(1);
      const { body } = await bind({ ...spelling, intentId: intentId.toUpperCase() }, { hash: upperCase(hash) });
      expect(body).to.deep.equal({ intentId, originTxHash: hash });
    });
  });

  describe("matching", () => {
    it("delays a transfer with no intent, saying why, until its sender signs one, even during a pause", async () => {
      const payment = await rig.payXcn(amount);
      const { recipient, error } = await rig.reaches(payment, "DELAYED");
      expect(recipient).to.equal(null);
      expect(error).to.include("No signed intent");

      await rig.owner.mint.pause(true, false);
      const intent = await register();
      await rig.owner.mint.unpause(true, false);
      await rig.reaches(payment, "COMPLETED");
      expect(await received(intent)).to.equal(amount - FEE);
    });

    it("lets one intent pay one transfer, even if it is posted again", async () => {
      const intent = await register();
      const [first, second] = [await rig.payXcn(amount), await rig.payXcn(amount)];
      await rig.reaches(first, "COMPLETED");
      expect((await post(intent)).body.intentId).to.equal(intent.intentId);
      await rig.goliath.mine();
      await rig.caughtUp();

      expect(await rig.operation(second)).to.include({ status: "DELAYED", recipient: null });
      expect(await received(intent)).to.equal(amount - FEE);
    });

    it("pays no transfer of another amount, even a bound one", async () => {
      const intent = await register();
      const payment = await prepare(amount + 10n ** 10n);
      await bind(intent, payment);
      await payment.send();
      expect((await rig.reaches(payment, "DELAYED")).recipient).to.equal(null);
    });

    it("needs no bind when several intents name one recipient", async () => {
      const { recipientAddress } = await register();
      await register({ recipientAddress });
      expect((await rig.reaches(await rig.payXcn(amount), "COMPLETED")).recipient).to.equal(recipientAddress);
    });

    it("waits for a bind when they name different ones, and a bind of the wrong amount is not in its way", async () => {
      const [abandoned, meant] = [await register(), await register()];
      const payment = await prepare(amount);
      await bind(await register({ amountAtomic: amount + 10n ** 10n }), payment);
      await payment.send();
      expect((await rig.reaches(payment, "DELAYED")).error).to.include("different recipients");

      expect((await bind(meant, payment)).status).to.equal(200);
      await rig.reaches(payment, "COMPLETED");
      expect([await received(meant), await received(abandoned)]).to.deep.equal([amount - FEE, 0n]);
      expectRefusal(await bind(abandoned, payment), 409, "DUPLICATE_ORIGIN_TX");
    });

    it("neither pays nor obeys someone who binds another's transaction to their own intent", async () => {
      const thief = Wallet.createRandom();
      const [early, late] = [await register({}, thief), await register({}, thief)];
      const payment = await prepare(amount);
      // With two of the sender's own to choose from, only a bind that works can get the transfer paid.
      const [, own] = [await register(), await register()];
      expect((await bind(early, payment)).status).to.equal(200);
      await payment.send();
      expect((await rig.reaches(payment, "DELAYED")).recipient).to.equal(null);
      expectRefusal(await bind(late, payment), 403, "SENDER_MISMATCH", "someone else's");

      expect((await bind(own, payment)).status).to.equal(200);
      await rig.reaches(payment, "COMPLETED");
      expect(await Promise.all([own, early, late].map(received))).to.deep.equal([amount - FEE, 0n, 0n]);
    });
  });

  describe("smart accounts", () => {
    let account;
    beforeEach(async () => (account = await deploySmartAccount(rig, rig.goliath)));

    it("pays an inner transfer, found by the outer transaction", async () => {
      const intent = await register({ senderAddress: account.target });
      const payment = await account.payXcn(amount);
      expect((await bind(intent, payment)).status).to.equal(200);

      expect((await rig.reaches(payment, "COMPLETED")).sender).to.equal(account.target);
      expect(await received(intent)).to.equal(amount - FEE);
    });

    it("binds an intent to each of several inner transfers", async () => {
      const fields = { senderAddress: account.target };
      const [first, second, abandoned] = [await register(fields), await register(fields), await register(fields)];
      const payment = await account.payXcn(amount, amount);
      for (const intent of [first, second])
        await until("the bind", async () => (await bind(intent, payment)).status === 200);

      await until(
        "both payouts",
        async () => (await received(first)) + (await received(second)) === 2n * (amount - FEE),
      );
      expectRefusal(await bind(abandoned, payment), 409, "DUPLICATE_ORIGIN_TX");
    });

    it("answers 503 for one that is not deployed", async () => {
      const intent = await sign({ senderAddress: newAddress() });
      const answer = await post({ ...intent, signature: intent.signature + "00".repeat(65) });
      expectRefusal(answer, 503, "SIGNATURE_VERIFICATION_UNAVAILABLE", "must be deployed");
    });

    it("takes only the magic value as a yes, and any failure of the account as a no", async () => {
      const fields = { senderAddress: account.target };
      expectRefusal(await post(await sign(fields, Wallet.createRandom())), 400, "SIGNATURE_MISMATCH");
      expectRefusal(await post(await sign({ senderAddress: rig.bridgedEth.target })), 400, "SIGNATURE_MISMATCH");
      for (const manner of [Manner.Revoked, Manner.Reverts, Manner.Crashes, Manner.BurnsGas, Manner.Echoes]) {
        await account.setManner(manner);
        expectRefusal(await post(await sign(fields)), 400, "SIGNATURE_MISMATCH");
      }
    });

    it("drops an intent that is revoked before its payout, holds up nobody else, and accepts a new one", async () => {
      const [revoked, bystander] = [await register({ senderAddress: account.target }), await register()];
      await account.setManner(Manner.Crashes);
      const payment = await account.payXcn(amount);
      await rig.reaches(await rig.payXcn(amount), "COMPLETED");
      expect((await rig.reaches(payment, "DELAYED")).recipient).to.equal(null);

      await account.setManner(Manner.Honest);
      // It stays spent: posting it again offers nothing to this transfer, or to another.
      expect((await post(revoked)).body.intentId).to.equal(revoked.intentId);
      const renewed = await register({ senderAddress: account.target });
      await rig.reaches(payment, "COMPLETED");
      expect(await Promise.all([revoked, bystander, renewed].map(received))).to.deep.equal([
        0n,
        amount - FEE,
        amount - FEE,
      ]);
    });
  });

  describe("refusals", () => {
    it("refuses less than the minimum, as the contract does before any funds move", async () => {
      const amountAtomic = parseEther("5000") - 1n;
      expectRefusal(await post(await sign({ amountAtomic })), 400, "BELOW_MINIMUM", "5000.0 XCN");
      await expect(rig.payXcn(amountAtomic)).to.be.revertedWithCustomError(rig.mint, "AmountTooSmall");
      await register({ amountAtomic: parseEther("5000") });
    });

    it("refuses what else the contract would: a recipient that loses funds, too much, and a pause", async () => {
      for (const recipientAddress of [
        ZeroAddress,
        rig.lock.target,
        rig.mint.target,
        rig.xcn.target,
        rig.bridgedUsdc.target,
      ]) {
        expectRefusal(await post(await sign({ recipientAddress })), 400, "VALIDATION_ERROR", "recipientAddress: ");
      }
      expectRefusal(
        await post(await sign({ amountAtomic: parseEther("900001") })),
        400,
        "VALIDATION_ERROR",
        "bridged in",
      );
      await rig.owner.mint.pause(true, false);
      const tooSmall = await sign({ amountAtomic: 1n });
      await until("the pause to be read", async () => (await post(tooSmall)).status === 503);
      expectRefusal(await post(await sign()), 503, "SERVICE_PAUSED");
      await rig.owner.mint.unpause(true, false);
      await until("its end to be read", async () => (await post(tooSmall)).status === 400);
    });

    it("refuses a deadline that has passed, or that is in milliseconds", async () => {
      expectRefusal(await post(await sign({ deadline: Math.floor(Date.now() / 1000) - 1 })), 400, "DEADLINE_EXPIRED");
      expectRefusal(await post(await sign({ deadline: Date.now() })), 400, "VALIDATION_ERROR", "deadline: ");
    });

    it("tells a broken signature from another's, and from one in the wrong domain", async () => {
      const intent = await sign();
      for (const signature of ["0x", "0x1234", `0x${"00".repeat(65)}`]) {
        expectRefusal(await post({ ...intent, signature }), 400, "SIGNATURE_INVALID");
      }
      const changes = {
        senderAddress: newAddress(),
        recipientAddress: newAddress(),
        amountAtomic: `${amount + 1n}`,
        idempotencyKey: "k",
        deadline: intent.deadline + 1,
        nonce: "1",
      };
      for (const [field, value] of Object.entries(changes)) {
        expectRefusal(await post({ ...intent, [field]: value }), 400, "SIGNATURE_MISMATCH");
      }
      for (const domain of [{ chainId: 1 }, { chainId: 8901 }, { chainId: 327, verifyingContract: rig.mint.target }]) {
        const signature = await rig.user.signTypedData(
          { name: "GoliathBridge", version: "1", ...domain },
          XCN_WITHDRAW_INTENT_TYPES,
          intent,
        );
        expectRefusal(await post({ ...intent, signature }), 400, "SIGNATURE_DOMAIN_REJECTED");
      }
    });

    it("gives an idempotency key to one intent of a sender, even when two race for it", async () => {
      const idempotencyKey = randomUUID();
      const rivals = [await sign({ idempotencyKey }), await sign({ idempotencyKey })];
      const [won, lost] = (await Promise.all(rivals.map(post))).toSorted((a, b) => a.status - b.status);
      expect(won.status).to.equal(200);
      expectRefusal(lost, 400, "VALIDATION_ERROR", "idempotencyKey: ");
      await register({ idempotencyKey }, Wallet.createRandom());
    });

    it("has a code for each bind that cannot be", async () => {
      const [intent, other, payment] = [await register(), await register(), unmined()];
      expectRefusal(await bind({ ...intent, intentId: randomUUID() }, payment), 404, "INTENT_NOT_FOUND");
      expectRefusal(await bind({ ...intent, senderAddress: newAddress() }, payment), 403, "SENDER_MISMATCH");
      await bind(intent, payment);
      expectRefusal(await bind(intent, unmined()), 409, "INTENT_ALREADY_BOUND");
      expectRefusal(await bind(other, payment), 409, "DUPLICATE_ORIGIN_TX");
    });
  });

  describe("deadlines and caps", () => {
    it("judges a deadline by the transfer's block, however late the relayer reads it", async () => {
      const deadline = (await goliathTime()) + 600;
      const [inTime, tooLate] = [await register({ deadline }), await register({ deadline, amountAtomic: amount * 2n })];
      await rig.stop();
      await rig.goliath.rpc("evm_setNextBlockTimestamp", deadline);
      const first = await rig.payXcn(amount);
      await rig.goliath.rpc("evm_setNextBlockTimestamp", deadline + 1);
      const second = await rig.payXcn(amount * 2n);
      await rig.advanceTime(2 * 86_400);
      await rig.start();

      await rig.reaches(first, "COMPLETED");
      expect(await rig.operation(second)).to.include({ status: "DELAYED", recipient: null });
      expect([await received(inTime), await received(tooLate)]).to.deep.equal([amount - FEE, 0n]);
    });

    it("expires an unpaid intent and purges it an hour later, but keeps one that a transfer may still use", async () => {
      const [unpaid, meant] = [await register({ amountAtomic: amount * 2n }), await register(), await register()];
      const payment = await rig.payXcn(amount);
      await rig.advanceTime(1_900);
      await rig.caughtUp();
      expectRefusal(await bind(unpaid, unmined()), 410, "INTENT_EXPIRED");

      await rig.advanceTime(3_600);
      await until("the purge", async () => (await bind(unpaid, unmined())).body.error === "INTENT_NOT_FOUND");
      expect((await bind(meant, payment)).status).to.equal(200);
      expect((await rig.reaches(payment, "COMPLETED")).recipient).to.equal(meant.recipientAddress);
    });

    it("stores 100 unpaid intents of a sender, however many arrive at once", async () => {
      const sender = Wallet.createRandom();
      const intents = await Promise.all(Array.from({ length: 104 }, () => sign({}, sender)));
      const refused = (await Promise.all(intents.map(post))).filter(({ status }) => status !== 200);
      expect(refused).to.have.length(4);
      expectRefusal(refused[0], 429, "RATE_LIMIT_EXCEEDED", "100 unpaid intents");
    });

    it("keeps room past the cap for senders who have the XCN, always has some for those who sent it, and makes room as intents expire", async () => {
      await rig.start({
        database: join(rig.directory, "capped.sqlite"),
        api: { port: 0, rateLimit: false, maxUnusedIntents: 1 },
      });
      await rig.caughtUp();
      const postAsStranger = async () => post(await sign({}, Wallet.createRandom()));
      expect((await postAsStranger()).status).to.equal(200);
      expectRefusal(await postAsStranger(), 429, "RATE_LIMIT_EXCEEDED");
      await register();
      expectRefusal(await post(await sign()), 429, "RATE_LIMIT_EXCEEDED");

      const amountAtomic = amount + parseEther("0.5");
      const payment = await rig.payXcn(amountAtomic);
      await rig.reaches(payment, "DELAYED");
      await register({ amountAtomic });
      await rig.reaches(payment, "COMPLETED");

      await rig.advanceTime(7_200);
      await until("room", async () => (await postAsStranger()).status === 200);
    });
  });
});
