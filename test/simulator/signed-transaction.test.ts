import { expect } from "chai";
import { decodeRlp, encodeRlp, hexlify, N, toBeArray, toBeHex, Transaction, Wallet } from "ethers";
import fc from "fast-check";

import { decodeSignedTransaction } from "../../src/simulator/signed-transaction";
import { wallet } from "./support";

const bytes = (minLength, maxLength = minLength) => fc.uint8Array({ minLength, maxLength }).map(hexlify);
const amount = fc.bigInt(0n, 2n ** 256n - 1n);

describe("decodeSignedTransaction", () => {
  it("agrees with ethers", () => {
    const transactions = fc.record({
      key: fc.bigInt(1n, N - 1n),
      type: fc.constantFrom(0, 1, 2),
      chainId: fc.constantFrom(0n, 1n, 327n, 2n ** 40n),
      nonce: fc.nat(),
      gasLimit: amount,
      offer: amount,
      value: amount,
      to: fc.option(bytes(20)),
      data: bytes(0, 100),
    });
    const agrees = ({ key, offer, ...fields }) => {
      const signer = new Wallet(toBeHex(key, 32));
      const transaction = Transaction.from({ ...fields, [fields.type === 2 ? "maxFeePerGas" : "gasPrice"]: offer });
      transaction.signature = signer.signingKey.sign(transaction.unsignedHash);
      expect(decodeSignedTransaction(transaction.serialized)).to.deep.include({
        hash: transaction.hash,
        from: signer.address.toLowerCase(),
        type: fields.type,
        chainId: fields.type === 0 && fields.chainId === 0n ? undefined : fields.chainId,
        to: fields.to ?? undefined,
        nonce: BigInt(fields.nonce),
        gas: fields.gasLimit,
        valueRpc: fields.value,
        offerRpc: offer,
        data: fields.data,
      });
    };
    fc.assert(fc.property(transactions, agrees), { seed: 327, numRuns: 100 });
  });

  it("says what is wrong with a damaged transaction", async () => {
    const raw = await wallet.signTransaction({ type: 0, chainId: 327, to: wallet.address, gasLimit: 21_000 });
    const fields = decodeRlp(raw);
    const edited = (index, value) => encodeRlp(fields.with(index, value));
    for (const [damaged, words] of [
      [undefined, "must be hex bytes"],
      ["0x", "must be hex bytes"],
      [`${raw}0`, "must be hex bytes"],
      [`${raw}00`, "Invalid signed transaction"],
      [raw.slice(0, -2), "Invalid signed transaction"],
      [encodeRlp(fields.slice(0, 6)), "it needs 9 fields"],
      [edited(0, "0x0001"), "its nonce is not a canonical integer"],
      [edited(3, "0x1234"), "its recipient is not 20 bytes long"],
      [edited(5, []), "its data is a list"],
      [edited(6, "0x01"), "invalid v"],
      [edited(7, "0x"), "Invalid signed transaction"],
      [edited(8, toBeArray(N - BigInt(fields[8]))), "high s"],
    ]) {
      expect(() => decodeSignedTransaction(damaged), words)
        .to.throw(words)
        .with.property("code", words === "must be hex bytes" ? -32602 : -32000);
    }
  });
});
