import { expect } from "chai";
import { concat, parseEther, toQuantity, ZeroHash } from "ethers";

import { expectRpcError, GWEI, NEW_ACCOUNT, owner, PRICE_RPC, startGoliath, wallet } from "./support";

const zeros = (length) => `0x${"00".repeat(length)}`;
const accessList = [{ address: NEW_ACCOUNT, storageKeys: [] }];

/** The fields of an ethers transaction, as `eth_sendTransaction` takes them. */
function unsigned({ gasLimit, ...fields }) {
  const entries = Object.entries({ gas: gasLimit, ...fields }).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    entries.map(([name, value]) => [name, ["number", "bigint"].includes(typeof value) ? toQuantity(value) : value]),
  );
}

/** The rules that a development send is spared. Each has a transaction just inside it, and one just outside. */
const RULES = [
  {
    rule: "an offer more than one tinyxcn under the gas price",
    accepted: { maxFeePerGas: 480n * GWEI },
    refused: { maxFeePerGas: 480n * GWEI - 1n },
    error: [-32009, "Gas price 479999999999 is below the network's gas price of 490000000000"],
  },
  {
    rule: "a legacy offer that is too low",
    accepted: { type: 0, gasPrice: 480n * GWEI },
    refused: { type: 0, gasPrice: GWEI },
    error: [-32009, "Gas price 1000000000 is below"],
  },
  {
    rule: "a gas limit over 15,000,000",
    accepted: { gasLimit: 15_000_000 },
    refused: { gasLimit: 15_000_001 },
    error: [-32005, "Gas limit 15000001 exceeds the maximum of 15000000"],
  },
  {
    rule: "under 800,000 gas for an address that does not exist",
    accepted: { to: NEW_ACCOUNT, value: parseEther("1"), gasLimit: 800_000 },
    refused: { to: NEW_ACCOUNT, value: parseEther("1"), gasLimit: 799_999 },
    error: [-32003, `${NEW_ACCOUNT} does not exist yet, and creating it needs 800000`],
  },
  {
    rule: "a non-empty access list",
    accepted: { accessList: [] },
    refused: { accessList },
    error: [-32601, "access list"],
  },
  {
    rule: "over 128 KB of calldata",
    accepted: { to: owner.address, data: zeros(131_072), gasLimit: 1_000_000 },
    refused: { to: owner.address, data: zeros(131_073), gasLimit: 1_000_000 },
    error: [-32201, "call data size 131073, limit 131072"],
  },
];

describe("The simulator's relay", () => {
  let goliath;
  beforeEach(async () => (goliath = await startGoliath()));

  const statusOf = async (sending) => (await goliath.rpc("eth_getTransactionReceipt", await sending)).status;

  for (const { rule, accepted, refused, error } of RULES) {
    describe(`given ${rule}`, () => {
      it("refuses a signed transaction", async () => {
        await expectRpcError(goliath.sendSigned(refused), ...error);
        expect(await statusOf(goliath.sendSigned(accepted))).to.equal("0x1");
      });

      it("refuses an unsigned one only in strict mode", async () => {
        expect(await statusOf(goliath.sendUnsigned(unsigned(refused)))).to.equal("0x1");
        goliath = await startGoliath({ strict: true });
        await expectRpcError(goliath.sendUnsigned(unsigned(refused)), ...error);
        expect(await statusOf(goliath.sendUnsigned(unsigned(accepted)))).to.equal("0x1");
      });
    });
  }

  it("charges the network's price, whatever was offered", async () => {
    for (const offer of [480n * GWEI, 5_000n * GWEI]) {
      const before = await goliath.balanceOf(wallet.address);
      await goliath.sendSigned({ to: owner.address, type: 0, gasPrice: offer });
      expect(before - (await goliath.balanceOf(wallet.address))).to.equal(21_000n * PRICE_RPC);
    }
    expect((await goliath.seenIn(await goliath.sendUnsigned({ gasPrice: "0x0" }))).gasPriceTinyxcn).to.equal(49n);
  });

  it("raises an estimate to the floor only while value goes to an address that does not exist", async () => {
    const estimate = async (value) =>
      BigInt(await goliath.rpc("eth_estimateGas", { from: wallet.address, to: NEW_ACCOUNT, value: toQuantity(value) }));
    expect(await estimate(0n)).to.be.below(22_000n);
    await expectRpcError(goliath.sendSigned({ to: NEW_ACCOUNT, gasLimit: 21_000 }), -32003, "does not exist yet");
    expect(await estimate(parseEther("1"))).to.equal(800_000n);

    await goliath.sendSigned({ to: NEW_ACCOUNT, value: parseEther("1"), gasLimit: 800_000 });
    expect(await estimate(parseEther("1"))).to.be.below(22_000n);
    expect(await statusOf(goliath.sendSigned({ to: NEW_ACCOUNT, gasLimit: 21_000 }))).to.equal("0x1");
  });

  it("knows that an account is new again after a revert", async () => {
    const snapshot = await goliath.rpc("evm_snapshot");
    await goliath.sendUnsigned({ to: NEW_ACCOUNT, value: toQuantity(parseEther("1")) });
    await goliath.sendSigned({ to: NEW_ACCOUNT, gasLimit: 21_000 });
    await goliath.rpc("evm_revert", snapshot);
    await expectRpcError(goliath.sendSigned({ to: NEW_ACCOUNT, gasLimit: 21_000 }), -32003, "does not exist yet");
  });

  for (const isAutomining of [true, false]) {
    it(`has no mempool for a wrong nonce, with automining ${isAutomining ? "on" : "off"}`, async () => {
      await goliath.sendSigned();
      await goliath.rpc("evm_setAutomine", isAutomining);
      await goliath.sendSigned();
      for (const nonce of [0, 1]) {
        await expectRpcError(goliath.sendSigned({ nonce, maxFeePerGas: 2n * PRICE_RPC }), -32000, /^nonce too low/);
      }
      await expectRpcError(goliath.sendSigned({ nonce: 3 }), -32000, /^nonce too high: .* is 2, but got 3$/);
    });
  }

  it("refuses another chain's transaction, and takes one from before EIP-155", async () => {
    for (const type of [0, 1, 2]) {
      await expectRpcError(goliath.sendSigned({ type, chainId: 1 }), -32000, "is for 1, but this is 327");
    }
    const hash = await goliath.sendSigned({ type: 0, chainId: 0 });
    expect((await goliath.seenIn(hash)).sender).to.equal(wallet.address);
  });

  it("reports too few funds in RPC units", async () => {
    const needed = parseEther("100") + 200_000n * PRICE_RPC;
    const words = `insufficient funds for gas * price + value: ${wallet.address.toLowerCase()} has ${parseEther("100")}, needs ${needed}`;
    await expectRpcError(goliath.sendSigned({ value: parseEther("100") }), -32000, words);
    await expectRpcError(goliath.sendUnsigned({ value: toQuantity(parseEther("1000")) }), -32000, "insufficient funds");
  });

  it("wants funds for the gas at the offered price, though it charges less", async () => {
    const exactly = { to: owner.address, gasLimit: 100_000, maxFeePerGas: parseEther("100") / 100_000n };
    await expectRpcError(goliath.sendSigned({ ...exactly, gasLimit: 100_001 }), -32000, "insufficient funds");
    expect(await statusOf(goliath.sendSigned(exactly))).to.equal("0x1");
  });

  it("refuses a sender that has no account", async () => {
    await goliath.rpc("hardhat_setBalance", wallet.address, "0x0");
    await expectRpcError(goliath.sendSigned(), -32001, `address '${wallet.address.toLowerCase()}'`);
  });

  it("refuses a gas limit under the intrinsic cost", async () => {
    const transfer = { to: owner.address, data: "0x0001" };
    await expectRpcError(goliath.sendSigned({ ...transfer, gasLimit: 21_019 }), -32003, "needs 21020");
    expect(await statusOf(goliath.sendSigned({ ...transfer, gasLimit: 21_020 }))).to.equal("0x1");
    await expectRpcError(goliath.sendSigned({ to: null, data: "0x00", gasLimit: 53_005 }), -32003, "needs 53006");
  });

  it("refuses a sender whose daily budget the operator has spent", async () => {
    await goliath.rpc("goliath_setBudgetSpent", wallet.address, true);
    await expectRpcError(goliath.sendSigned(), -32606, "XCN Rate limit exceeded");
    await goliath.rpc("goliath_setBudgetSpent", wallet.address, false);
    expect(await statusOf(goliath.sendSigned())).to.equal("0x1");
  });

  it("lets an unsigned sender with little XCN go without the default gas limit", async () => {
    await goliath.rpc("hardhat_setBalance", owner.address, toQuantity(parseEther("1")));
    expect(await statusOf(goliath.sendUnsigned({ value: toQuantity(parseEther("0.5")) }))).to.equal("0x1");
    await expectRpcError(goliath.sendUnsigned({ gas: toQuantity(14_000_000) }), -32000, "insufficient funds");
  });

  it("does the same in strict mode, for a sender who offers more than the price", async () => {
    goliath = await startGoliath({ strict: true });
    await goliath.rpc("hardhat_setBalance", owner.address, toQuantity(parseEther("1")));
    expect(await statusOf(goliath.sendUnsigned({ maxFeePerGas: toQuantity(2n * PRICE_RPC) }))).to.equal("0x1");
  });

  it("refuses blob and set-code transactions", async () => {
    const blob = { type: 3, maxFeePerBlobGas: 1n, blobVersionedHashes: [concat(["0x01", ZeroHash]).slice(0, 66)] };
    await expectRpcError(goliath.sendSigned(blob), -32611, "Unsupported transaction type 3");
    await expectRpcError(goliath.sendSigned({ type: 4, authorizationList: [] }), -32611, "type 4");
  });

  it("refuses over 130 KB of signed bytes", async () => {
    await expectRpcError(goliath.sendSigned({ data: zeros(133_120) }), -32201, /transaction size \d+, limit 133120/);
  });

  it("lacks the methods that the relay lacks, but for those that tests need", async () => {
    for (const method of [
      "eth_signTransaction",
      "eth_getProof",
      "eth_createAccessList",
      "eth_simulateV1",
      "eth_blobBaseFee",
      "eth_coinbase",
      "eth_newPendingTransactionFilter",
    ]) {
      await expectRpcError(goliath.rpc(method), -32601, method);
    }
    expect(await goliath.rpc("eth_sign", owner.address, "0x01")).to.equal(await owner.signMessage(Uint8Array.of(1)));
    const strict = await startGoliath({ strict: true });
    await expectRpcError(strict.rpc("eth_sign", owner.address, "0x01"), -32601, "eth_sign");
  });

  it("is final at once", async () => {
    await goliath.sendSigned();
    for (const tag of ["safe", "finalized"]) {
      expect((await goliath.rpc("eth_getBlockByNumber", tag, false)).number).to.equal("0x1");
    }
  });

  it("refuses to fork", async () => {
    const forking = { jsonRpcUrl: "not a URL" };
    await expectRpcError(goliath.rpc("hardhat_reset", { forking }), -32601, "cannot fork");
  });
});
