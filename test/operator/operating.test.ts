import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

import { expect } from "chai";
import { computeAddress, parseEther, ZeroAddress } from "ethers";

import { readJson, revertAfterEach, runner, startProject, stranger } from "./support";

describe("The operator's tasks", () => {
  let project, ethereum, goliath, usdc, owner;
  before(async () => {
    project = await startProject();
    ({ ethereum, goliath } = project.bridges);
    usdc = { ethereum: project.deployment.ethereum.tokens.USDC, goliath: project.deployment.goliath.tokens.USDC };
    owner = computeAddress(project.keys.owner);
  });
  after(() => project.close());
  revertAfterEach(() => project);

  const pauses = () =>
    Promise.all([ethereum, goliath].flatMap((bridge) => [bridge.isOutboundPaused(), bridge.isInboundPaused()]));

  /** Runs a task twice. The first run must send, and the second must not. */
  async function runTwice(task, args = {}) {
    const report = await project.json(task, args);
    expect(report.status).to.equal("sent");
    const nonces = await project.nonces(owner);
    expect(await project.json(task, args)).to.deep.include({ status: "unchanged", calls: [] });
    expect(await project.nonces(owner)).to.deep.equal(nonces);
    return report;
  }

  async function handOver(newOwner) {
    await project.fund({ address: newOwner });
    for (const [side, bridge] of Object.entries({ ethereum, goliath })) {
      await bridge.transferOwnership(newOwner);
      const data = bridge.interface.encodeFunctionData("acceptOwnership");
      await project.providers[side].send("hardhat_impersonateAccount", [newOwner]);
      await project.providers[side].send("eth_sendTransaction", [{ from: newOwner, to: bridge.target, data }]);
    }
  }

  it("pause and resume each chain and direction", async () => {
    await runTwice("bridge:pause", { chain: "goliath", direction: "inbound" });
    expect(await pauses()).to.deep.equal([false, false, false, true]);
    await runTwice("bridge:pause", { account: "guardian" });
    expect(await pauses()).to.deep.equal([true, true, true, true]);
    expect(await project.error("bridge:quote", { amount: "1", token: "ETH" })).to.contain("is paused");
    await runTwice("bridge:unpause", { direction: "outbound" });
    expect(await pauses()).to.deep.equal([false, true, false, true]);
    expect((await project.run("bridge:status")).out).to.match(/Paused +inbound\n/);
  });

  it("change only the fees that are named", async () => {
    await runTwice("bridge:set-fees", { token: "USDC", chain: "goliath", minFee: "2.5" });
    const { feeBps, minFee, minAmount } = await goliath.routes(0, usdc.goliath);
    expect([feeBps, minFee, minAmount]).to.deep.equal([25n, 2_500_000n, 10_000_000n]);
    expect((await ethereum.routes(128, usdc.ethereum)).minFee).to.equal(0n);
    const { tokens } = (await project.json("bridge:status")).goliath;
    expect(tokens[1]).to.include({ symbol: "USDC", feeBps: 25, minFee: "2500000" });
  });

  it("set a rate limit on both chains, with native XCN in 18 decimals", async () => {
    await runTwice("bridge:set-limits", { token: "XCN", rateLimit: "1,500,000", per: "12h" });
    const expected = [parseEther("1500000"), 43_200n];
    expect([...(await goliath.getRateLimit(0, ZeroAddress))].slice(0, 2)).to.deep.equal(expected);
    const { XCN } = project.deployment.ethereum.tokens;
    expect([...(await ethereum.getRateLimit(128, XCN))].slice(0, 2)).to.deep.equal(expected);
  });

  it("replace and edit the attesters, and finish a run that reached one chain only", async () => {
    const [a, b, c] = ["1", "9", "5"].map((digit) => `0x${digit}${"0".repeat(38)}7`);
    const args = { attesters: `${b}, ${a} ${c}`, threshold: "2" };
    await project.json("bridge:set-attesters", { ...args, chain: "ethereum" });
    const { calls } = await runTwice("bridge:set-attesters", args);
    expect(calls.map(({ chain }) => chain)).to.deep.equal(["goliath"]);
    await runTwice("bridge:set-attesters", { remove: c });
    for (const bridge of [ethereum, goliath]) {
      expect([await bridge.threshold(), ...(await bridge.getAttesters())]).to.deep.equal([2n, a, b]);
    }
    expect(await project.error("bridge:set-attesters", { remove: a })).to.contain("would need 2 signatures from 1");
  });

  it("fund the reserve by an amount, or up to one", async () => {
    const report = await project.json("bridge:fund-reserve", { amount: "1.23456789" });
    expect(report.reserveRpc).to.equal("100000001234567890000000000");
    await runTwice("bridge:fund-reserve", { upTo: "100,000,010" });
    expect(await project.providers.goliath.getBalance(goliath.target)).to.equal(parseEther("100000010"));
  });

  it("give a Safe the reserve's XCN in tinyxcn", async () => {
    const { safeFiles } = await project.json("bridge:fund-reserve", { amount: "1.5", safe: true });
    expect(readJson(safeFiles[0]).transactions[0].value).to.equal("150000000");
    expect(await goliath.reserve()).to.equal(parseEther("100000000"));
  });

  it("collect the fees that there are", async () => {
    await ethereum.setFees(128, ZeroAddress, 100, 0, 0);
    await ethereum.depositNative(owner, { value: parseEther("2") });
    const treasury = computeAddress(project.keys.treasury);
    const before = await project.providers.ethereum.getBalance(treasury);
    const { calls } = await runTwice("bridge:collect-fees");
    expect(calls.map(({ summary }) => summary)).to.deep.equal([`Collect 0.02 ETH for the treasury, ${treasury}`]);
    expect((await project.providers.ethereum.getBalance(treasury)) - before).to.equal(parseEther("0.02"));
  });

  it("send nothing in a dry run, or for bad input", async () => {
    const nonces = await project.nonces(owner);
    const { status, calls } = await project.json("bridge:pause", { dryRun: true });
    expect([status, ...calls.map(({ txHash }) => txHash)]).to.deep.equal(["planned", null, null]);
    const refusals = [
      ["bridge:set-fees", { token: "ETH", feeBps: "1" }, "--chain: missing"],
      ["bridge:set-fees", { token: "ETH", chain: "both", feeBps: "0.25" }, "a whole number from 0 to 9999"],
      ["bridge:set-limits", { token: "ETH", per: "1 week" }, "--per: expected a time"],
      ["bridge:set-limits", { token: "ETH", rateLimit: "1e30" }, "more than the bridge can count"],
      ["bridge:set-attesters", { attesters: `${owner},${owner.toLowerCase()}` }, "is listed twice"],
      ["bridge:set-attesters", { add: project.keys.attester }, "as long as a private key"],
      ["bridge:fund-reserve", { amount: "1.000000001" }, "too many decimals, at most 8"],
      ["bridge:fund-reserve", { amount: "1e12" }, "too little of the chain's coin"],
      ["bridge:pause", { direction: "all" }, "--direction: expected one of"],
    ] as const;
    for (const [task, args, message] of refusals) expect(await project.error(task, args)).to.contain(message);
    expect(await project.nonces(owner)).to.deep.equal(nonces);
  });

  it("do not repeat a transaction that a killed run left waiting", async () => {
    const { ethereum: node } = project.providers;
    await node.send("evm_setAutomine", [false]);
    try {
      await ethereum.setFees(128, ZeroAddress, 7, 0, 0);
      const args = { token: "ETH", chain: "ethereum", feeBps: "7" };
      expect(await project.error("bridge:set-fees", args)).to.contain("has a transaction waiting on ethereum");
      await node.send("evm_mine", []);
      expect((await project.json("bridge:set-fees", args)).status).to.equal("unchanged");
    } finally {
      await node.send("evm_setAutomine", [true]);
    }
  });

  it("write a Safe file for each change when the key is not the owner's", async () => {
    const { address: safe } = stranger("safe");
    await handOver(safe);
    const limit = (token) => project.json("bridge:set-limits", { token, rateLimit: "77" });
    const [first, other] = [await limit("USDC"), await limit("ETH")];
    expect(first.status).to.equal("awaiting-owner");
    expect(new Set([...first.safeFiles, ...other.safeFiles]).size).to.equal(4);
    expect((await limit("USDC")).safeFiles).to.deep.equal(first.safeFiles);
    expect((await project.run("bridge:pause")).out).to.contain("NOT DONE YET");

    for (const file of first.safeFiles) await project.sendSafeFile(file);
    expect((await goliath.getRateLimit(0, usdc.goliath)).capacity).to.equal(77_000_000n);
    expect((await limit("USDC")).status).to.equal("unchanged");
  });

  it("keep a local run's files out of a live network's folder", async () => {
    const fork = await project.asMainnet({ isLive: false });
    const { safeFiles } = await fork.json("bridge:pause", { safe: true });
    expect(dirname(safeFiles[0])).to.equal(join(project.root, "deployments.local"));
    expect(readdirSync(join(project.root, "deployments"))).to.deep.equal(["mainnet.json"]);
  });

  it("find what the deploy scripts wrote for local nodes, and refuse it on live ones", async () => {
    const root = join(project.root, "rehearsal");
    const { run, error } = runner(root, {}, { network: "goliath" });
    expect(await error("bridge:status")).to.contain("mainnet.json. Deploy first");
    mkdirSync(join(root, "deployments.local"), { recursive: true });
    writeFileSync(join(root, "deployments.local", "mainnet.json"), JSON.stringify(project.deployment));
    expect((await run("bridge:status")).out).to.contain("on local chain 327");
    const { env } = await project.asMainnet();
    expect(await error("bridge:status", {}, { env })).to.contain("ETHEREUM_RPC_URL leads to a live node");
  });

  describe("on a live network", () => {
    const key = stranger("live owner");
    let live, env;
    before(async () => {
      live = await project.asMainnet();
      env = { ...live.env, DEPLOYER_PRIVATE_KEY: key.privateKey };
    });
    beforeEach(() => handOver(key.address));

    it("ask first, and act on the chain of --network alone", async () => {
      const [args, options] = [
        { token: "ETH", rateLimit: "3" },
        { env, network: "goliath" },
      ];
      expect(await live.error("bridge:set-limits", args, options)).to.contain("add --yes");
      const { calls } = await live.json("bridge:set-limits", args, { ...options, answer: "yes\n" });
      expect(calls.map(({ chain }) => chain)).to.deep.equal(["goliath"]);
      expect((await goliath.getRateLimit(0, project.deployment.goliath.tokens.ETH)).capacity).to.equal(parseEther("3"));
    });

    it("pause without asking, and reach one chain while the other's node is down", async () => {
      const error = await live.error("bridge:pause", {}, { env: { ...env, ETHEREUM_RPC_URL: "http://127.0.0.1:0" } });
      expect(error).to.contain("Not paused on ethereum: The node at ETHEREUM_RPC_URL failed");
      expect(await pauses()).to.deep.equal([false, false, true, true]);
    });

    it("refuse a development key as an attester", async () => {
      const args = { add: project.accounts[3].address, yes: true };
      expect(await live.error("bridge:set-attesters", args, { env })).to.contain("a development key");
    });

    it("need no key for a multisig's file, and name the missing one otherwise", async () => {
      const args = { token: "ETH", chain: "ethereum", feeBps: "5" };
      expect(await live.error("bridge:set-fees", args)).to.contain("DEPLOYER_PRIVATE_KEY is not set");
      await project.providers.ethereum.send("hardhat_setCode", [key.address, "0x00"]);
      const { safeFiles } = await live.json("bridge:set-fees", args);
      expect(dirname(safeFiles[0])).to.equal(join(project.root, "deployments"));
      expect(readJson(safeFiles[0]).meta.createdFromSafeAddress).to.equal(key.address);
    });
  });
});
