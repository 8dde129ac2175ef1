import { expect } from "chai";
import { BrowserProvider, getCreateAddress, keccak256, parseEther, toQuantity, Transaction } from "ethers";

import { owner, PRICE_RPC, startGoliath, wallet } from "./support";

describe("A signed transaction on the simulator", () => {
  let goliath, rpc;
  beforeEach(async () => ({ rpc } = goliath = await startGoliath()));

  const hashesIn = async (block) => (await rpc("eth_getBlockByNumber", block, false)).transactions;

  for (const [name, fields] of Object.entries({
    "before EIP-155": { type: 0, chainId: 0 },
    "of type 0": { type: 0, gasPrice: 2n * PRICE_RPC },
    "of type 1": { type: 1 },
    "of type 2": { maxFeePerGas: 3n * PRICE_RPC, maxPriorityFeePerGas: 7n },
  })) {
    it(`${name} reads back as the bytes that were signed`, async () => {
      const raw = await goliath.sign({ value: parseEther("1"), ...fields });
      const hash = await rpc("eth_sendRawTransaction", raw);
      expect(hash).to.equal(keccak256(raw));
      const response = await new BrowserProvider(goliath.chain.provider).getTransaction(hash);
      expect(Transaction.from(response).serialized).to.equal(raw);
      expect(response.from).to.equal(wallet.address);
    });
  }

  it("has its own hash in every place that names it", async () => {
    const filter = await rpc("eth_newFilter", { fromBlock: "0x0" });
    const hash = await goliath.sendSigned();
    const receipt = await rpc("eth_getTransactionReceipt", `0x${hash.slice(2).toUpperCase()}`);
    const [blockReceipt] = await rpc("eth_getBlockReceipts", "0x1");
    expect([
      receipt.transactionHash,
      receipt.logs[0].transactionHash,
      blockReceipt.transactionHash,
      blockReceipt.logs[0].transactionHash,
      (await hashesIn("0x1"))[0],
      (await rpc("eth_getBlockByHash", receipt.blockHash, true)).transactions[0].hash,
      (await rpc("eth_getTransactionByBlockHashAndIndex", receipt.blockHash, "0x0")).hash,
      (await rpc("eth_getTransactionByBlockNumberAndIndex", "0x1", "0x0")).hash,
      (await rpc("eth_getLogs", { fromBlock: "0x0" }))[0].transactionHash,
      (await rpc("eth_getFilterLogs", filter))[0].transactionHash,
    ]).to.deep.equal(Array(10).fill(hash));
    expect((await rpc("debug_traceTransaction", hash)).gas).to.equal(Number(receipt.gasUsed));

    const next = await goliath.sendSigned();
    expect((await rpc("eth_getFilterChanges", filter)).at(-1).transactionHash).to.equal(next);
  });

  it("deploys a contract at its sender's next address, with value", async () => {
    const hash = await goliath.sendSigned({ to: null, data: "0x345f55", value: parseEther("2") });
    const { contractAddress } = await rpc("eth_getTransactionReceipt", hash);
    expect(contractAddress).to.equal(getCreateAddress({ from: wallet.address, nonce: 0 }).toLowerCase());
    expect(BigInt(await rpc("eth_getStorageAt", contractAddress, "0x0", "latest"))).to.equal(200_000_000n);
  });

  it("gets a hash before it is mined, which proves nothing: it can still be dropped", async () => {
    await rpc("evm_setAutomine", false);
    const hash = await goliath.sendSigned();
    expect(await rpc("eth_getTransactionReceipt", hash)).to.equal(null);
    expect((await rpc("eth_pendingTransactions")).map((pending) => pending.hash)).to.deep.equal([hash]);
    expect(await rpc("hardhat_dropTransaction", hash)).to.equal(true);
    expect(await rpc("eth_getTransactionByHash", hash)).to.equal(null);
  });

  it("is told apart from a reverted twin that differed only in dust or fee cap", async () => {
    const twins = [
      { value: 10n ** 10n },
      { value: 10n ** 10n + 1n },
      { value: 10n ** 10n, maxFeePerGas: 2n * PRICE_RPC },
    ];
    const earlier = [];
    for (const fields of twins) {
      const snapshot = await rpc("evm_snapshot");
      const hash = await goliath.sendSigned(fields);
      expect(await hashesIn("latest")).to.deep.equal([hash]);
      for (const gone of earlier) expect(await rpc("eth_getTransactionReceipt", gone)).to.equal(null);
      earlier.push(hash);
      await rpc("evm_revert", snapshot);
    }
  });

  it("gets its hash back when a revert restores it in place of a twin", async () => {
    await rpc("evm_setAutomine", false);
    const first = await goliath.sendSigned();
    const snapshot = await rpc("evm_snapshot");
    await rpc("hardhat_dropTransaction", first);
    const twin = await goliath.sendSigned({ maxFeePerGas: 2n * PRICE_RPC });
    await rpc("evm_revert", snapshot);
    await rpc("evm_mine");
    expect(await hashesIn("latest")).to.deep.equal([first]);
    expect(await rpc("eth_getTransactionByHash", twin)).to.equal(null);
  });

  it("does not lend its hash to an unsigned twin", async () => {
    await rpc("evm_setAutomine", false);
    const signed = await goliath.sendSigned();
    await rpc("hardhat_dropTransaction", signed);
    await rpc("hardhat_impersonateAccount", wallet.address);
    const unsigned = await goliath.sendUnsigned({ from: wallet.address, gas: toQuantity(200_000) });
    await rpc("evm_mine");
    expect(await hashesIn("latest")).to.deep.equal([unsigned]);
    expect(await rpc("eth_getTransactionByHash", signed)).to.equal(null);
  });

  it("is never seen under another hash by a reader that races it", async () => {
    const raws = await Promise.all(Array.from({ length: 30 }, (_, nonce) => goliath.sign({ nonce })));
    const seen = new Set();
    const reader = async () => {
      while (!seen.has(keccak256(raws.at(-1)))) for (const hash of await hashesIn("latest")) seen.add(hash);
    };
    const writer = async () => {
      for (const raw of raws) await rpc("eth_sendRawTransaction", raw);
    };
    await Promise.all([writer(), reader(), reader(), reader()]);
    expect(raws.map((raw) => keccak256(raw))).to.include.members([...seen]);
  });

  it("goes through with others that were sent at once, in nonce order", async () => {
    const raws = await Promise.all(Array.from({ length: 10 }, (_, nonce) => goliath.sign({ nonce })));
    await Promise.all(raws.map((raw) => rpc("eth_sendRawTransaction", raw)));
    expect(await rpc("eth_getTransactionCount", wallet.address, "latest")).to.equal("0xa");
  });

  it("neither unlocks its sender nor ends a test's impersonation", async () => {
    await goliath.sendSigned();
    await expect(goliath.sendUnsigned({ from: wallet.address })).to.be.rejectedWith(/unknown account/i);
    await rpc("hardhat_impersonateAccount", wallet.address);
    await goliath.sendSigned();
    expect((await goliath.seenIn(await goliath.sendUnsigned({ from: wallet.address }))).sender).to.equal(
      wallet.address,
    );
    await rpc("hardhat_stopImpersonatingAccount", wallet.address);
    expect((await goliath.seenIn(await goliath.sendSigned())).sender).to.equal(wallet.address);
  });

  it("can come from the same sender after a revert and after a reset", async () => {
    const fields = { chainId: 327, to: owner.address, gasLimit: 21_000, gasPrice: PRICE_RPC, type: 0 };
    const raw = await owner.signTransaction(fields);
    const snapshot = await rpc("evm_snapshot");
    const stranger = await goliath.sendSigned();
    await rpc("evm_revert", snapshot);
    expect(await goliath.sendSigned()).to.equal(stranger);

    const hash = await rpc("eth_sendRawTransaction", raw);
    await rpc("hardhat_reset");
    expect(await rpc("eth_getTransactionByHash", hash)).to.equal(null);
    expect(await goliath.balanceOf(owner.address)).to.equal(parseEther("1000"));
    expect(await rpc("eth_sendRawTransaction", raw)).to.equal(hash);
  });
});
