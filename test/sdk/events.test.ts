import { expect } from "chai";
import { AbiCoder, id, Interface, ZeroHash } from "ethers";

import {
  BRIDGE_TOKEN_FACTORY_ABI,
  getInitTransferTopic,
  parseDepositEvent,
  parseInitTransferEvent,
  parseWithdrawEvent,
} from "../../src";
import { ALICE, BOB, failure, LOCK, MINT, ON_ETH } from "./support";

const documented = new Interface([
  "event InitTransfer(address indexed sender, address indexed tokenAddress, uint64 indexed originNonce, uint128 amount, uint128 fee, uint128 nativeFee, string recipient, string message)",
  "event Deposit(bytes32 indexed depositId, address indexed token, address indexed sender, address destinationAddress, uint256 amount, uint64 timestamp, uint64 sourceChainId)",
  "event Withdraw(bytes32 indexed withdrawId, address indexed token, address indexed sender, address destinationAddress, uint256 amount, uint64 timestamp, uint64 sourceChainId, uint64 destinationChainId)",
]);
const logOf = (address, name, ...values) => ({ address, ...documented.encodeEventLog(name, values) });
const depositLog = (address, amount) => logOf(address, "Deposit", id("1"), ON_ETH.USDC, ALICE, BOB, amount, 9, 1);
const initLog = (address, amount) => logOf(address, "InitTransfer", ALICE, ON_ETH.USDC, 4, amount, 2, 3, "to", "memo");

describe("the event parsers", () => {
  it("read every field", () => {
    const shared = { token: ON_ETH.USDC, sender: ALICE, destinationAddress: BOB, amount: 5n, timestamp: 9n };
    const logs = [depositLog(LOCK, 5), logOf(MINT, "Withdraw", id("2"), ON_ETH.USDC, ALICE, BOB, 5, 9, 327, 1)];
    expect(parseDepositEvent(logs)).to.eql({ ...shared, depositId: id("1"), sourceChainId: 1n });
    expect(parseWithdrawEvent(logs)).to.eql({
      ...shared,
      withdrawId: id("2"),
      sourceChainId: 327n,
      destinationChainId: 1n,
    });
  });

  it("pass over another contract's look-alike when they are given the emitter", async () => {
    const logs = [depositLog(ALICE, 666), initLog(ALICE, 666), depositLog(LOCK.toLowerCase(), 5), initLog(LOCK, 5)];
    for (const parse of [parseDepositEvent, parseInitTransferEvent]) {
      expect([parse(logs).amount, parse(logs, LOCK).amount]).to.eql([666n, 5n]);
      await failure(() => parse(logs, MINT), "EVENT_NOT_FOUND", new RegExp(MINT));
      await failure(() => parse(logs, { emitter: LOCK }), "INVALID_ADDRESS", /emitter/);
    }
  });

  it("take a log with no address, but not as the emitter's", async () => {
    const logs = [depositLog(undefined, 5)];
    expect(parseDepositEvent(logs).amount).to.equal(5n);
    await failure(() => parseDepositEvent(logs, LOCK), "EVENT_NOT_FOUND");
  });

  it("skip logs that have the topic but not the layout", () => {
    const real = depositLog(LOCK, 5);
    const fakes = [
      { topics: [], data: "0x" },
      { ...real, data: "0x01" },
      { ...depositLog(LOCK, 6), topics: [real.topics[0], ZeroHash] },
    ];
    expect(parseDepositEvent([...fakes, real]).amount).to.equal(5n);
  });

  it("read a transfer whose memo is not UTF-8", () => {
    const data = AbiCoder.defaultAbiCoder().encode(
      ["uint128", "uint128", "uint128", "string", "bytes"],
      [5, 0, 0, "to", "0x61ff"],
    );
    expect(parseInitTransferEvent([{ ...initLog(LOCK, 5), data }])).to.include({ amount: 5n, message: "a\ufffd" });
  });

  it("name the parser that fits the logs", async () => {
    const shortForm = [depositLog(LOCK, 5)];
    const { details } = await failure(
      () => parseInitTransferEvent(shortForm),
      "EVENT_NOT_FOUND",
      /Use parseDepositEvent for/,
    );
    expect(details.parsers).to.eql(["parseDepositEvent"]);
    const general = [...shortForm, initLog(LOCK, 5)];
    await failure(() => parseWithdrawEvent(general), "EVENT_NOT_FOUND", /parseInitTransferEvent or parseDepositEvent/);
    await failure(() => parseDepositEvent(shortForm, MINT), "EVENT_NOT_FOUND", new RegExp(`one from "${LOCK}`));
    await failure(() => parseDepositEvent([]), "EVENT_NOT_FOUND", /No parser fits/);
  });

  it("say what they expect when given a receipt", () =>
    failure(() => parseDepositEvent({ logs: [] }), "INVALID_ARGUMENT", /receipt\.logs/));
});

describe("BRIDGE_TOKEN_FACTORY_ABI", () => {
  it("has the selectors and the topic that Omni Bridge's clients use", () => {
    const abi = new Interface(BRIDGE_TOKEN_FACTORY_ABI);
    const names = ["initTransfer", "finTransfer", "deployToken", "logMetadata", "nearToEthToken"];
    expect(names.map((name) => abi.getFunction(name).selector)).to.eql([
      "0xdeb915b8",
      "0xea3418bb",
      "0xa89aa923",
      "0x31f57d22",
      "0xa040f353",
    ]);
    expect(getInitTransferTopic())
      .to.equal("0xaa7e1f77d43faa300bc5ae8f012f0b7cf80174f4c0b1cffeab250cb4966bb88c")
      .and.equal(abi.getEvent("InitTransfer").topicHash);
  });
});
