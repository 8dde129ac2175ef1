import { expect } from "chai";
import { concat, dataSlice, id, N, Signature, toBeHex, Wallet, ZeroAddress } from "ethers";

import {
  addRoute,
  ATTESTERS,
  BOB,
  CAROL,
  COIN,
  coins,
  deployBridge,
  describeBoth,
  introduce,
  openRoute,
  Side,
  usdc,
} from "./support/world";

const [A, B, C] = ATTESTERS;
const OUTSIDER = new Wallet(id("outsider"));

describeBoth("attesters", (load) => {
  async function pending() {
    const { side, bridge, token } = await load();
    const payload = side.payload(await side.incoming(token, usdc(1)));
    return {
      side,
      bridge,
      payload,
      sign: (...signers) => side.attest("TransferPayload", payload, { signers }),
      submit: async (signatures) => bridge.finTransfer(await signatures, payload),
    };
  }

  it("accept any two of three, or all three", async () => {
    for (const signers of [[A, B], [A, C], [B, C], ATTESTERS]) {
      const { bridge, sign, submit } = await pending();
      await expect(submit(sign(...signers))).to.emit(bridge, "FinTransfer");
    }
  });

  it("refuse too few signatures, and a length that is no whole number of them", async () => {
    const { side, sign, submit } = await pending();
    await side.refuses(submit("0x"), "InvalidSignatureData", 0, 2);
    await side.refuses(submit(sign(A)), "InvalidSignatureData", 65, 2);
    await side.refuses(submit(concat([await sign(A, B), "0x00"])), "InvalidSignatureData", 131, 2);
  });

  it("refuse a repeated signer, and signers out of order", async () => {
    const { side, sign, submit } = await pending();
    await side.refuses(submit(sign(A, A)), "SignersNotAscending", A.address);
    await side.refuses(submit(concat([await sign(B), await sign(A)])), "SignersNotAscending", A.address);
  });

  it("refuse an outsider's signature, even beside enough good ones", async () => {
    const { side, sign, submit } = await pending();
    await side.refuses(submit(sign(A, OUTSIDER)), "NotAttester", OUTSIDER.address);
    await side.refuses(submit(sign(A, B, OUTSIDER)), "NotAttester", OUTSIDER.address);
  });

  it("refuse a malleated signature, and one that recovers nobody", async () => {
    const { side, sign, submit } = await pending();
    const { r, s, v } = Signature.from(await sign(B));
    const mirrored = toBeHex(N - BigInt(s), 32);
    const twin = concat([r, mirrored, toBeHex(v === 27 ? 28 : 27)]);
    await side.refuses(submit(concat([await sign(A), twin])), "ECDSAInvalidSignatureS", mirrored);
    await side.refuses(submit(concat([new Uint8Array(65), await sign(A)])), "ECDSAInvalidSignature");
  });

  it("refuse a payload in which any field was changed after signing", async () => {
    const { side, bridge, payload, sign } = await pending();
    const signatures = await sign(A, B);
    const nonce = payload.originNonce + 1n;
    for (const change of [
      { destinationNonce: nonce, originNonce: nonce },
      { originChain: 4 },
      { tokenAddress: COIN },
      { amount: usdc(2) },
      { recipient: CAROL },
      { feeRecipient: "me" },
    ]) {
      await side.refuses(bridge.finTransfer(signatures, { ...payload, ...change }), "NotAttester");
    }
  });

  it("refuse what was signed for the same address on another chain", async () => {
    const { side, payload, submit } = await pending();
    for (const chainId of [side.remote.chain.chainId, 8901]) {
      await side.refuses(submit(side.attest("TransferPayload", payload, { chainId })), "NotAttester");
    }
  });

  it("refuse on a second deployment what was signed for the first, though it has the same route and keys", async () => {
    const { side } = await load();
    const payout = await side.incoming(COIN, coins(1));
    const payload = side.payload(payout);
    const signatures = await side.attest("TransferPayload", payload);

    const twin = new Side(side.chain, await deployBridge(side.chain));
    await introduce(twin, side.remote);
    await addRoute(twin, COIN, (await side.route(COIN)).remoteToken, 18);
    await openRoute(twin, COIN, payout.nonce);
    await twin.bridge.fundReserve({ value: coins(1) });
    await twin.bridge.pause(true, true);
    await twin.bridge.setLockedTokens([[twin.other, COIN, coins(1)]]);
    await twin.bridge.unpause(true, true);

    await twin.refuses(twin.bridge.finTransfer(signatures, payload), "NotAttester");
    await expect(twin.deliver(payout)).to.emit(twin.bridge, "FinTransfer");
  });

  it("stop counting a removed signer at once, wherever it stood in the set", async () => {
    for (const removed of ATTESTERS) {
      const { side, bridge, sign, submit } = await pending();
      const kept = ATTESTERS.filter((attester) => attester !== removed);
      const addresses = kept.map(({ address }) => address);
      const signedBefore = await sign(removed, kept[0]);

      await expect(bridge.setAttesters(addresses, 2)).to.emit(bridge, "AttestersSet").withArgs(addresses, 2);
      expect(await bridge.getAttesters()).to.deep.equal(addresses);
      await side.refuses(submit(signedBefore), "NotAttester", removed.address);
      await expect(submit(sign(...kept))).to.emit(bridge, "FinTransfer");
    }
  });

  it("can be a single key", async () => {
    const { side, bridge, payload, sign, submit } = await pending();
    await bridge.setAttesters([OUTSIDER.address], 1);
    expect(await bridge.threshold()).to.equal(1);
    await side.refuses(submit(dataSlice(await sign(A, B), 0, 65)), "NotAttester", A.address);
    await submit(sign(OUTSIDER));
    expect(await side.balanceOf(payload.tokenAddress, BOB)).to.equal(usdc(1));
  });

  it("must be distinct, ascending and not zero, with a threshold that they can meet", async () => {
    const { side, bridge } = await load();
    await side.refuses(bridge.setAttesters([A.address], 0), "InvalidThreshold", 0, 1);
    await side.refuses(bridge.setAttesters([A.address], 2), "InvalidThreshold", 2, 1);
    await side.refuses(bridge.setAttesters([], 1), "InvalidThreshold", 1, 0);
    await side.refuses(bridge.setAttesters([A.address, A.address], 2), "SignersNotAscending", A.address);
    await side.refuses(bridge.setAttesters([B.address, A.address], 1), "SignersNotAscending", A.address);
    await side.refuses(bridge.setAttesters([ZeroAddress, A.address], 1), "SignersNotAscending", ZeroAddress);
  });
});
