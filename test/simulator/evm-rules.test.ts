import { expect } from "chai";
import {
  getCreate2Address,
  getCreateAddress,
  keccak256,
  parseEther,
  toBeHex,
  toQuantity,
  toUtf8String,
  ZeroHash,
} from "ethers";

import { expectRpcError, NEW_ACCOUNT, owner, plantRulesProbe, PRICE_RPC, startGoliath, until, wallet } from "./support";

const TINYXCN = 10n ** 10n;
const ALL_GAS = 15_000_000;
const STIPEND = 2_300;
const numbered = (number) => toBeHex(number, 20);
const DEAD = numbered(0xdead);
const strangers = (count) =>
  Array.from({ length: count }, (_, index) => `0x${"66".repeat(19)}${toBeHex(index).slice(2)}`);

describe("The rules inside Goliath's EVM", () => {
  let goliath, rpc, probe;

  async function start(options) {
    ({ rpc } = goliath = await startGoliath(options));
    probe = await plantRulesProbe(rpc);
  }
  beforeEach(() => start());

  const receiptOf = (hash) => rpc("eth_getTransactionReceipt", hash);
  const eventsOf = (receipt) => receipt.logs.map((log) => probe.abi.parseLog(log).args);
  const paidIn = (receipt) => eventsOf(receipt).map(({ isPaid }) => isPaid);

  const unsigned = ({ gasLimit = ALL_GAS, value = 0n, ...fields }) =>
    goliath.sendUnsigned({ ...fields, gas: toQuantity(gasLimit), value: toQuantity(value) });
  const signed = (fields) => goliath.sendSigned({ gasLimit: ALL_GAS, ...fields });

  for (const [kind, sender, send] of [
    [
      "an unsigned",
      owner,
      (fields) =>
        unsigned(fields)
          .catch((error) => error.transactionHash)
          .then(receiptOf),
    ],
    ["a signed", wallet, (fields) => signed(fields).then(receiptOf)],
    [
      "a pending",
      wallet,
      async (fields) => {
        await rpc("evm_setAutomine", false);
        const hash = await signed(fields);
        await rpc("evm_mine");
        return receiptOf(hash);
      },
    ],
  ]) {
    describe(`for ${kind} transaction`, () => {
      it("halt all of it when value goes to a system address, though the caller would catch a failure", async () => {
        for (const number of [0, 2, 0x167, 750]) {
          const inner = probe.call("tryPay", [owner.address, numbered(number)], 100_000);
          const call = probe.call("relay", inner.data);
          const before = await goliath.balanceOf(sender.address);
          const receipt = await send({ ...call, gasLimit: 500_000 });

          expect(receipt).to.deep.include({ status: "0x0", gasUsed: toQuantity(500_000), logs: [], to: probe.address });
          const transaction = await rpc("eth_getTransactionByHash", receipt.transactionHash);
          expect(transaction).to.include({ to: probe.address, input: call.data });
          expect(before - (await goliath.balanceOf(sender.address))).to.equal(500_000n * PRICE_RPC);
        }
        expect(await goliath.balanceOf(probe.address)).to.equal(parseEther("1"));
      });

      it("halt a plain transfer to a system address, but not a call with no value", async () => {
        expect((await send({ to: numbered(2), value: TINYXCN, gasLimit: 30_000 })).status).to.equal("0x0");
        expect((await send({ to: numbered(2), gasLimit: 30_000 })).status).to.equal("0x1");
        expect(await goliath.balanceOf(numbered(2))).to.equal(0n);
      });

      it("fail a payment to a new address that forwards under 800,000 gas, and let the caller go on", async () => {
        for (const gas of [0, 800_000 - STIPEND - 1]) {
          const receipt = await send(probe.call("tryPay", [NEW_ACCOUNT, owner.address], gas));
          expect(paidIn(receipt)).to.deep.equal([false, true]);
        }
        expect(await goliath.balanceOf(NEW_ACCOUNT)).to.equal(0n);
      });

      it("take 800,000 gas from the first payment to a new address only", async () => {
        const receipt = await send(probe.call("tryPay", [NEW_ACCOUNT, NEW_ACCOUNT], 800_000 - STIPEND));
        const [first, second] = eventsOf(receipt);
        expect(first.gasUsed).to.be.within(800_000n, 810_000n);
        expect(second.gasUsed).to.be.below(10_000n);
        expect(paidIn(await send(probe.call("tryPay", [NEW_ACCOUNT], 0)))).to.deep.equal([true]);
        expect(await goliath.balanceOf(NEW_ACCOUNT)).to.equal(3n * TINYXCN);
      });

      it("run a batch out of gas when it creates more accounts than it has gas for", async () => {
        const batch = probe.call("tryPay", strangers(3), ALL_GAS);
        expect(paidIn(await send({ ...batch, gasLimit: 2_400_000 }))).to.deep.equal([true, true, false]);
      });

      it("charge a plain transfer for the account that it creates", async () => {
        const receipt = await send({ to: NEW_ACCOUNT, value: TINYXCN, gasLimit: 800_000 });
        expect(receipt).to.include({ status: "0x1", gasUsed: toQuantity(21_000 + 645_700) });
      });

      it("fail a payment to an account number until that account exists", async () => {
        const payment = probe.call("tryPay", [DEAD, numbered(751)], 2_000_000);
        expect(paidIn(await send(payment))).to.deep.equal([false, false]);
        expect((await send({ to: DEAD, value: TINYXCN })).status).to.equal("0x0");
        await rpc("hardhat_setBalance", DEAD, toQuantity(TINYXCN));
        expect(paidIn(await send(payment))).to.deep.equal([true, false]);
      });

      it("halt the frame that pays an account which requires its own signature", async () => {
        await rpc("hardhat_setBalance", NEW_ACCOUNT, toQuantity(TINYXCN));
        await rpc("goliath_setRequiresSignature", NEW_ACCOUNT, true);
        expect((await send(probe.call("tryPay", [NEW_ACCOUNT], 50_000))).status).to.equal("0x0");
        const survived = await send(probe.call("relay", probe.call("pay", NEW_ACCOUNT).data));
        expect([survived.status, eventsOf(survived)[0].isDone]).to.deep.equal(["0x1", false]);

        await rpc("goliath_setRequiresSignature", NEW_ACCOUNT, false);
        expect(paidIn(await send(probe.call("tryPay", [NEW_ACCOUNT], 0)))).to.deep.equal([true]);
      });

      it("halt all of it when it creates over 50 contracts and accounts", async () => {
        expect((await send(probe.call("create", 50))).status).to.equal("0x1");
        expect((await send(probe.call("create", 51))).status).to.equal("0x0");
      });

      it("leave no code at an address that was paid, in any block", async () => {
        const { blockNumber } = await send(probe.call("tryPay", [NEW_ACCOUNT, DEAD], 900_000));
        for (const address of [NEW_ACCOUNT, DEAD]) {
          for (const block of [toQuantity(blockNumber - 1), "latest"]) {
            expect(await rpc("eth_getCode", address, block)).to.equal("0x");
          }
        }
        expect(paidIn(await send(probe.call("tryPayWallet", NEW_ACCOUNT, 0)))).to.deep.equal([true]);
      });

      it("hold in a constructor", async () => {
        // Sends its whole value to 0x02.
        const receipt = await send({ to: null, data: "0x5f5f5f5f3460025af1", value: TINYXCN });
        expect(receipt).to.include({ status: "0x0", to: null, contractAddress: null });
      });
    });
  }

  it("tell a porter which rule failed the transaction", async () => {
    for (const [fields, words] of [
      [
        probe.call("pay", numbered(2)),
        `halted with INVALID_CONTRACT_ID. Value was sent to ${numbered(2)}, a system address`,
      ],
      [probe.call("pay", DEAD), "there is no account 0.0.57005"],
      [{ ...probe.call("pay", NEW_ACCOUNT), gasLimit: 700_000 }, `${NEW_ACCOUNT} does not exist yet`],
      [{ to: NEW_ACCOUNT, value: TINYXCN, gasLimit: 21_000 }, "halted with INSUFFICIENT_GAS"],
      [probe.call("create", 51), "MAX_CHILD_RECORDS_EXCEEDED. The transaction creates 51"],
    ]) {
      const error = await expect(unsigned(fields)).to.be.rejectedWith(words);
      expect(error.stack).to.include(words);
    }
  });

  it("hold whatever other fields an unsigned transaction has", async () => {
    const accessList = [{ address: NEW_ACCOUNT, storageKeys: [] }];
    for (const fields of [
      { chainId: "0x147", nonce: "0x0" },
      { type: "0x2", accessList },
      { gasPrice: "0x0" },
      { unknown: 1 },
    ]) {
      await expect(unsigned({ ...probe.call("pay", numbered(2)), ...fields })).to.be.rejectedWith(
        "INVALID_CONTRACT_ID",
      );
    }
    await rpc("hardhat_setNextBlockBaseFeePerGas", toQuantity(100n * TINYXCN));
    await expect(unsigned(probe.call("pay", numbered(2)))).to.be.rejectedWith("INVALID_CONTRACT_ID");
  });

  it("hold under Hardhat's own interval mining", async () => {
    await rpc("evm_setAutomine", false);
    const hash = await signed(probe.call("tryPay", [NEW_ACCOUNT], 0));
    await rpc("evm_setIntervalMining", 10);
    const receipt = await until(() => receiptOf(hash)).finally(() => rpc("evm_setIntervalMining", 0));
    expect(paidIn(receipt)).to.deep.equal([false]);
    expect(await rpc("eth_call", probe.call("tryPayWallet", NEW_ACCOUNT, 900_000))).to.equal("0x");
  });

  it("put a halt's status name in the receipt that goes over HTTP", async () => {
    const params = [await signed(probe.call("pay", numbered(2)))];
    const { revertReason } = await goliath.chain.provider.request({
      method: "eth_getTransactionReceipt",
      params,
      isRemote: true,
    });
    expect(toUtf8String(revertReason)).to.equal("INVALID_CONTRACT_ID");
  });

  it("hold in calls and estimates", async () => {
    for (const method of ["eth_call", "eth_estimateGas"]) {
      const ask = (fields) => rpc(method, { from: owner.address, ...fields });
      await expectRpcError(
        ask(probe.call("tryPay", [numbered(2)], 0)),
        -32000,
        "transaction simulation: INVALID_CONTRACT_ID",
      );
      await expectRpcError(ask(probe.call("create", 51)), -32000, "MAX_CHILD_RECORDS_EXCEEDED");
      await expect(ask(probe.call("pay", DEAD))).to.be.rejectedWith(/Not paid[^]*no account 0.0.57005/);
      await expect(ask({ ...probe.call("pay", NEW_ACCOUNT), gas: toQuantity(700_000) })).to.be.rejectedWith("Not paid");
    }
  });

  it("give an estimate that pays for the accounts that a contract creates", async () => {
    const batch = probe.call("tryPay", strangers(2), ALL_GAS);
    const gasLimit = BigInt(await rpc("eth_estimateGas", { from: wallet.address, ...batch }));
    expect(gasLimit).to.be.within(1_600_000n, 1_700_000n);
    expect(paidIn(await receiptOf(await signed({ ...batch, gasLimit })))).to.deep.equal([true, true]);
  });

  it("judge a transaction at the time of its own block", async () => {
    const time = Number((await rpc("eth_getBlockByNumber", "latest", false)).timestamp) + 3_600;
    await rpc("evm_setNextBlockTimestamp", time);
    await expect(unsigned(probe.call("tryPayAt", time, numbered(2)))).to.be.rejectedWith("INVALID_CONTRACT_ID");
  });

  it("count an account that a pending transaction creates", async () => {
    await rpc("evm_setAutomine", false);
    const hashes = [await signed(probe.call("pay", NEW_ACCOUNT)), await signed(probe.call("tryPay", [NEW_ACCOUNT], 0))];
    await rpc("evm_mine");
    expect(paidIn(await receiptOf(hashes[1]))).to.deep.equal([true]);
  });

  it("still see a new address as one with no code", async () => {
    await expect(unsigned(probe.call("tryPayWallet", NEW_ACCOUNT, 0))).to.be.rejectedWith("does not exist yet");
    const enough = probe.call("tryPayWallet", NEW_ACCOUNT, 800_000);
    await expect(unsigned({ ...enough, gasLimit: 820_000 })).to.be.rejectedWith("does not exist yet");
    expect(paidIn(await receiptOf(await unsigned(enough)))).to.deep.equal([true]);
  });

  it("let a contract be created at an address that the same transaction has paid", async () => {
    const address = getCreate2Address(probe.address, ZeroHash, keccak256("0x"));
    expect(paidIn(await receiptOf(await unsigned(probe.call("payThenCreate", address))))).to.deep.equal([true]);
  });

  it("do not halt for a payment that the payer cannot afford, which never begins", async () => {
    await rpc("hardhat_setBalance", probe.address, "0x0");
    expect(paidIn(await receiptOf(await unsigned(probe.call("tryPay", [numbered(2)], 0))))).to.deep.equal([false]);
  });

  it("hold for a contract at an address that had no code when it was last called", async () => {
    const address = getCreateAddress({ from: owner.address, nonce: 0 });
    await rpc("eth_call", { to: address });
    // Deploys code that sends its whole value to 0x02.
    await unsigned({ to: null, data: "0x685f5f5f5f3460025af15f5260096017f3" });
    await expect(unsigned({ to: address, value: TINYXCN })).to.be.rejectedWith("INVALID_CONTRACT_ID");
  });

  it("follow snapshots", async () => {
    await rpc("hardhat_setBalance", DEAD, toQuantity(TINYXCN));
    const snapshot = await rpc("evm_snapshot");
    await unsigned(probe.call("pay", NEW_ACCOUNT));
    await rpc("goliath_setRequiresSignature", DEAD, true);
    await expectRpcError(signed({ to: DEAD }), -32000, "receiver's signature is enabled");
    await rpc("evm_revert", snapshot);
    expect(paidIn(await receiptOf(await unsigned(probe.call("tryPay", [NEW_ACCOUNT, DEAD], 0))))).to.deep.equal([
      false,
      true,
    ]);
  });

  it("refuse to make a contract, or an address with no account, require a signature", async () => {
    for (const address of [probe.address, NEW_ACCOUNT]) {
      await expectRpcError(rpc("goliath_setRequiresSignature", address, true), -32602, "exists and has no code");
    }
  });

  it("print a console.log once, and lose none of another request's", async () => {
    // Calls console.log() and then pays 0x7777...; the second only logs.
    const log = "6351973ec95f525f5f6004601c6a636f6e736f6c652e6c6f675afa50";
    await rpc("hardhat_setCode", probe.address, `0x${log}5f5f5f5f600173${NEW_ACCOUNT.slice(2)}5af1`);
    await rpc("hardhat_setCode", goliath.probe.address, `0x${log}`);
    const { log: print } = console;
    let lines = 0;
    console.log = () => lines++;
    try {
      const calls = Array.from({ length: 20 }, async (_, index) => {
        for (let turn = 0; turn < index; turn++) await rpc("eth_chainId");
        await rpc("eth_call", { to: goliath.probe.address });
      });
      await Promise.all([unsigned({ to: probe.address }), ...calls]);
    } finally {
      console.log = print;
    }
    expect(lines).to.equal(21);
  });

  it("are all turned off by one setting", async () => {
    await start({ evmRules: false });
    const payment = probe.call("tryPay", [NEW_ACCOUNT, DEAD, numbered(2)], 0);
    expect(await rpc("eth_call", payment)).to.equal("0x");
    expect(paidIn(await receiptOf(await unsigned(payment)))).to.deep.equal([true, true, true]);
    expect((await receiptOf(await unsigned(probe.call("create", 51)))).status).to.equal("0x1");
  });
});
