import { expect } from "chai";
import { BrowserProvider, id } from "ethers";
import { createClient, custom } from "viem";

import { toTypedError } from "../../../src/sdk/transfer/wallet-errors";
import { accountsIn, idIn, numberIn } from "../../../src/sdk/wallets/answers";
import { ALICE } from "../support";

/** What each library makes of what a wallet throws. */
async function throughLibraries(thrown) {
  const wallet = {
    request: ({ method }) => (method === "eth_chainId" ? Promise.resolve("0x1") : Promise.reject(thrown)),
  };
  const ethers = new BrowserProvider(wallet);
  const viem = createClient({ transport: custom(wallet, { retryCount: 0 }) });
  const attempts = [
    ethers.send("eth_sendTransaction", [{}]),
    viem.request({ method: "eth_sendTransaction", params: [{}] }),
  ];
  const errors = await Promise.all(attempts.map((attempt) => attempt.catch((error) => error)));
  ethers.destroy();
  return [thrown, ...errors];
}

describe("a wallet's answers", () => {
  const refusals = {
    MetaMask: { code: 4001, message: "MetaMask Tx Signature: User denied transaction signature." },
    "a wallet that writes its code as text": { code: "4001", message: "No" },
    WalletConnect: { code: 5000, message: "User rejected." },
    "WalletConnect, for a method": { code: 5002, message: "No" },
    "WalletConnect, with an error as its message": new Error('{"code":5000,"message":"No"}'),
    "Coinbase Wallet": { code: -32603, message: "User denied transaction signature" },
    Safe: new Error("Transaction was rejected"),
    Frame: { code: -32603, message: "User declined transaction" },
    Rainbow: { code: -32603, message: "User rejected the request." },
    SafePal: { code: -32000, message: "Cancelled by user" },
    Trust: { code: -32000, message: "User canceled" },
    "Trust, in one word": { code: -1, message: "cancelled" },
    Binance: new Error("[binance-w3w] User closed modal"),
    Magic: { code: -32603, message: "Magic RPC Error: [-32603] Internal error: User denied signing" },
    Ledger: new Error("Ledger device: Condition of use not satisfied (denied by the user?) (0x6985)"),
    AlphaWallet: { code: -32050, message: "Request rejected" },
    "Ledger Live": new Error("UserRefusedOnDevice"),
    "a wallet on WalletConnect's first version": new Error("The transaction was cancelled"),
    "a wallet that puts the verb first": { code: -32000, message: "Rejected the request" },
    "WalletConnect, when its dialog is closed": new Error("Connection request reset. Please try again."),
    "a wallet that exclaims": new Error("Tx rejected!"),
    "a wallet that speaks to its user": new Error("You cancelled the transaction"),
    "a wallet that was given no approval": new Error("User did not approve the transaction"),
    "a wallet whose dialog is closed": new Error("Modal is closed."),
    "a passkey": new DOMException("The operation either timed out or was not allowed.", "NotAllowedError"),
    Trezor: { code: "Failure_ActionCancelled", message: "No" },
    "a wallet that nests its error": { code: -32603, message: "Internal", data: { originalError: { code: 4001 } } },
  };
  for (const [wallet, thrown] of Object.entries(refusals)) {
    it(`are a refusal as ${wallet} words it, bare and through ethers and viem`, async () => {
      const codes = (await throughLibraries(thrown)).map((error) => toTypedError(error).code);
      expect(codes).to.eql(["USER_REJECTED", "USER_REJECTED", "USER_REJECTED"]);
    });
  }

  it("are a refusal when they are bare text", () => {
    expect(toTypedError("User rejected the transaction").code).to.equal("USER_REJECTED");
  });

  it("are no refusal when a node, a bundler or a time-out says no", async () => {
    for (const message of [
      "UserOperation rejected by the paymaster",
      "User operation rejected because of the fee",
      // What Chromium and node-fetch call any request that their caller gave up on.
      "The user aborted a request.",
      "Post http://node: context canceled",
      "The request was canceled after 30 s with no answer",
      "transaction rejected by the pool: it is full",
    ]) {
      const codes = (await throughLibraries({ code: -32000, message })).map((error) => toTypedError(error).code);
      expect(codes, message).to.eql(["WALLET_FAILED", "WALLET_FAILED", "WALLET_FAILED"]);
    }
  });

  it("are a revert when a contract's reason imitates a refusal", () => {
    expect(toTypedError({ code: 3, message: "execution reverted: user rejected" }).code).to.equal("CONTRACT_REVERTED");
  });

  it("give a number in any spelling, and none for what is no number", () => {
    for (const answer of [327, 327n, "327", "0x147", "0x0147", "0X147", "eip155:327"])
      expect(numberIn(answer)).to.equal(327);
    for (const answer of [null, undefined, "", "0x", "loading", 1.5, -1, true, [327]])
      expect(numberIn(answer)).to.equal(undefined);
  });

  it("give accounts and ids in any wrapping", () => {
    for (const answer of [[ALICE], ALICE, [`eip155:1:${ALICE}`], [null, ALICE]])
      expect(accountsIn(answer)).to.eql([ALICE.toLowerCase()]);
    for (const answer of [id("a"), { hash: id("a") }, { id: id("a") }, { safeTxHash: id("a") }])
      expect(idIn(answer)).to.equal(id("a"));
    for (const answer of [null, "", {}]) expect(idIn(answer)).to.equal(undefined);
  });
});
