import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";
import { computeAddress, parseEther, ZeroAddress } from "ethers";

import { loadRelayerOptions, startAttester, startRelayer } from "../../src/relayer";
import { CHAINS } from "../../src/sdk/chains";
import { byHand } from "../operator/by-hand";
import { startProject, stranger } from "../operator/support";
import { BOB, THIEF, usd } from "../operator/theft";
import { until } from "../relayer/rig";
import { blocksOf, runLine } from "./support";

const BLOCKS = blocksOf("docs/incidents.md");
const NEW_KEYS = [1, 2, 3].map((n) => stranger(`attester ${n}`));

describe("docs/incidents.md, followed line by line on a bridge that has the fault", function () {
  this.timeout(120_000);
  let project, hand, env, relayer, attesters, config;

  beforeEach(async () => {
    project = await startProject();
    hand = byHand(project);
    const { submitter, attester } = project.keys;
    ({ env } = await project.asMainnet({ isLive: false }));
    Object.assign(env, { SUBMITTER_PRIVATE_KEY: submitter, ATTESTER_PRIVATE_KEY: attester });
    config = {
      deployment: "deployments/mainnet.json",
      chains: { ethereum: { confirmations: 2 }, goliath: { holdSeconds: 0 } },
      ...{ api: { port: 0, rateLimit: false }, pollIntervalMs: 100, retryAfterMs: 100, logLevel: "silent" },
    };
    attesters = [];
    await hand.cross("ethereum", "USDC", usd(1000));
    await start();
  });

  afterEach(async () => {
    for (const server of [relayer, ...attesters]) await server?.stop();
    await project.close();
  });

  function saveConfig() {
    const path = join(project.root, "relayer.json");
    writeFileSync(path, JSON.stringify(config));
    return path;
  }

  async function start() {
    relayer = await startRelayer(await loadRelayerOptions(saveConfig(), env));
  }

  async function stop() {
    await relayer.stop();
    relayer = undefined;
    saveConfig();
  }

  const shows = (path, isSo) =>
    until(path, async () => {
      for (const name of project.names) await project.providers[name].send("evm_mine", []);
      return isSo(await (await fetch(`${relayer.url}/api/v1${path}`)).json());
    });
  const complains = (words) => shows("/health", ({ problems }) => problems.some((problem) => problem.includes(words)));
  const reaches = ({ hash }, wanted) => shows(`/bridge/status?originTxHash=${hash}`, ({ status }) => status === wanted);

  async function expectToDeliverAgain() {
    await reaches(await hand.send("ethereum", "ETH", parseEther("1")), "COMPLETED");
    await shows("/health", ({ status }) => status === "healthy");
  }

  async function executeSafeFiles(printed) {
    const files = new Set(printed.match(/[\w./-]+\.safe\.json/g));
    expect([...files], printed).to.not.be.empty;
    for (const file of files) await project.sendSafeFile(join(project.root, file));
  }

  /** Runs a section's commands, and does what its comments tell the operator to. Returns all that was printed. */
  async function follow(section, { addresses = [], beforeStart = async () => {} } = {}) {
    const lines = BLOCKS.filter((block) => block.section === section).flatMap(({ code }) => code.trim().split("\n"));
    expect(lines).to.not.be.empty;
    let [printed, latest] = ["", ""];
    for (const line of lines) {
      if (line.startsWith("# Stop the relayer")) await stop();
      else if (line.startsWith("# Start the relayer")) await beforeStart().then(start);
      else if (line.startsWith("# The owner executes")) await executeSafeFiles(latest);
      else if (!line.startsWith("# Make new attester keys")) {
        const filled = line.replace(/0x[A-Z]+\b/g, () => addresses.shift());
        const { code, out, err } = await runLine(project, filled, { apiOrigin: relayer?.url, env });
        printed += latest = `${out}\n${err}\n`;
        expect(code, `${line}\n${latest}`).to.equal(line.includes("exits with code 1") ? 1 : 0);
      }
    }
    return printed;
  }

  const drilled = [];
  function drill(section, test) {
    drilled.push(section);
    it(section || "The first three commands", () => test((options?) => follow(section, options)));
  }

  drill("", async (followIt) => {
    expect(await followIt()).to.contain('"problems":');
    for (const name of project.names) expect(await project.bridges[name].isInboundPaused()).to.equal(true);
  });

  async function forgeRelease() {
    const token = project.deployment.ethereum.tokens.USDC;
    const { nextNonce: nonce } = await project.bridges.goliath.routes(0, project.deployment.goliath.tokens.USDC);
    await hand.deliver({ origin: "goliath", nonce, token, amount: usd(100), recipient: THIEF });
    await complains("Nothing is signed for USDC");
  }

  drill("An unexplained payout", async (followIt) => {
    await forgeRelease();
    expect(await followIt()).to.contain("SHORTFALL in USDC");
  });

  drill("Stolen attester keys", async (followIt) => {
    await forgeRelease();
    const user = project.signer("ethereum", project.accounts[1].privateKey);
    await project.token("ethereum", "USDC").connect(user).transfer(computeAddress(project.keys.owner), usd(100));

    async function beforeStart() {
      const { deployment, chains, pollIntervalMs, logLevel } = await loadRelayerOptions(saveConfig(), env);
      for (const { privateKey, address } of NEW_KEYS) {
        const own = { attesterKey: privateKey, database: join(project.root, `${address}.sqlite`), api: { port: 0 } };
        attesters.push(await startAttester({ deployment, chains, pollIntervalMs, logLevel, ...own }));
      }
      config.attesters = attesters.map(({ url }) => ({ url }));
    }
    await followIt({ addresses: NEW_KEYS.map(({ address }) => address), beforeStart });

    expect(await project.token("ethereum", "USDC").balanceOf(project.deployment.ethereum.bridge)).to.equal(usd(1000));
    // This withdrawal has the nonce that the thief used.
    await reaches(await hand.send("goliath", "USDC", usd(50), { fee: usd(5), recipient: BOB }), "COMPLETED");
    await expectToDeliverAgain();
  });

  drill("A deep reorg", async (followIt) => {
    const { ethereum } = project.providers;
    const fork = await ethereum.send("evm_snapshot", []);
    await reaches(await hand.send("ethereum", "ETH", parseEther("10"), { recipient: BOB }), "COMPLETED");
    const head = await ethereum.getBlockNumber();
    await ethereum.send("evm_revert", [fork]);
    await ethereum.send("evm_increaseTime", [1]);
    while ((await ethereum.getBlockNumber()) <= head) await ethereum.send("evm_mine", []);
    await complains("a reorg on ethereum");

    await followIt();
    expect(await project.bridges.ethereum.getLockedTokens(CHAINS.goliath.kind, ZeroAddress)).to.equal(parseEther("10"));
    await expectToDeliverAgain();
  });

  drill("A token has shrunk", async (followIt) => {
    const { ethereum } = project.providers;
    const { bridge, tokens } = project.deployment.ethereum;
    await ethereum.send("hardhat_impersonateAccount", [bridge]);
    await ethereum.send("hardhat_setBalance", [bridge, `0x${parseEther("1").toString(16)}`]);
    const data = project.token("ethereum", "USDC").interface.encodeFunctionData("transfer", [THIEF, usd(1)]);
    await ethereum.send("eth_sendTransaction", [{ from: bridge, to: tokens.USDC, data }]);
    await complains("BridgeLock holds");

    expect(await followIt()).to.contain("SHORTFALL in USDC");
    await expectToDeliverAgain();
  });

  drill("Transfers are late", async (followIt) => {
    await stop();
    const [mint, amount] = [project.bridges.goliath, parseEther("100")];
    await mint.withdrawSurplus(ZeroAddress, computeAddress(project.keys.owner), await mint.reserve());
    await hand.cross("ethereum", "XCN", amount, { recipient: BOB });
    expect(await mint.held(ZeroAddress)).to.equal(amount);

    await followIt();
    expect(await project.providers.goliath.getBalance(BOB)).to.equal(amount);
  });

  drill("The database fails", async (followIt) => {
    await expectToDeliverAgain();
    expect((await project.cli("backup --config relayer.json --out copy.sqlite", { env })).code).to.equal(0);
    config.database = "new.sqlite";

    expect(await followIt()).to.contain("Operations: 2.");
    await expectToDeliverAgain();
  });

  drill("Another key is stolen", async (followIt) => {
    const [attester, guardian, treasury] = NEW_KEYS.map(({ address }) => address);
    await followIt({ addresses: [computeAddress(project.keys.attester), attester, guardian, treasury] });
    for (const bridge of project.names.map((name) => project.bridges[name])) {
      const roles = [...(await bridge.getAttesters()), await bridge.guardian(), await bridge.treasury()];
      expect(roles).to.eql([attester, guardian, treasury]);
    }
  });

  it("has no commands that are not followed here", () => {
    expect([...new Set(BLOCKS.map(({ section }) => section))]).to.have.members(drilled);
  });
});
