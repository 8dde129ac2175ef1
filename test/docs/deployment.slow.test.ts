import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { expect } from "chai";
import { ContractFactory, JsonRpcProvider, Wallet } from "ethers";
import hre from "hardhat";

import { ROLE_KEYS } from "../../src/deployment/development-keys";
import { BridgedToken__factory, BridgeMint__factory } from "../../typechain-types";
import { readJson, runCli } from "../operator/support";
import { until } from "../relayer/rig";
import { blocksOf, read, ROOT } from "./support";

const PORTS = ["8545", "8546", "8547", "8551", "8552", "8553"];
const STEP_TIMEOUT_MS = 180_000;

/** A free port for each of the page's. */
async function freePorts() {
  const servers = PORTS.map(() => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = Object.fromEntries(servers.map((server, index) => [PORTS[index], server.address()["port"]]));
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

describe("The rehearsal in docs/deployment.md, typed into Bash", function () {
  this.timeout(3 * STEP_TIMEOUT_MS);
  let folder, ports, shell, closed, providers;
  let output = "";

  before(async () => {
    [folder, ports] = [mkdtempSync(join(tmpdir(), "walkthrough-")), await freePorts()];
    mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
    symlinkSync(join(ROOT, "bin/goliath-bridge.cjs"), join(folder, "node_modules/.bin/goliath-bridge"));
    const env = {
      PATH: process.env.PATH,
      HOME: folder,
      npm_config_offline: "true",
      npm_config_update_notifier: "false",
    };
    // With job control, as in a terminal, but in a session of its own. However the shell ends, its jobs end too.
    shell = spawn("bash", ["-e"], { cwd: folder, env, detached: true });
    closed = once(shell, "exit");
    shell.stdin.write("set -m; trap 'for job in $(jobs -p); do kill -KILL -- -$job || true; done' EXIT\n");
    for (const stream of [shell.stdout, shell.stderr]) stream.on("data", (chunk) => (output += chunk));
    const connect = (port, chainId) =>
      new JsonRpcProvider(urlOf(port), chainId, { staticNetwork: true, cacheTimeout: -1 });
    providers = { ethereum: connect(8545, 1), goliath: connect(8546, 327) };
  });

  after(async () => {
    for (const provider of Object.values<JsonRpcProvider>(providers)) provider.destroy();
    shell.kill();
    await closed;
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });

  const urlOf = (port) => `http://127.0.0.1:${ports[port]}`;
  const description = () => readJson(join(folder, "deployments.local/mainnet.json"));

  /** Runs commands in the one shell, and returns what they printed. */
  async function type(commands) {
    const withPorts = commands.replace(/(?<![\da-f])85\d\d(?![\da-f])/gi, (port) => ports[port]);
    output = "";
    shell.stdin.write(`{\n${withPorts}\n} </dev/null\necho END-OF-BLOCK\n`);
    const logs = () =>
      readdirSync(folder).flatMap((name) => (name.endsWith(".log") ? readFileSync(join(folder, name), "utf8") : []));
    const story = () => [commands, output, ...logs()].join("\n");
    await until(story, () => output.includes("END-OF-BLOCK") || shell.exitCode !== null, STEP_TIMEOUT_MS);
    expect(shell.exitCode, story()).to.equal(null);
    return output;
  }

  function editParameters(edit) {
    for (const side of ["ethereum", "goliath"]) {
      const path = join(folder, `deploy/parameters/${side}.json`);
      writeFileSync(path, JSON.stringify(edit(readJson(path), side)));
    }
  }

  it("ends with a relayer that delivers on the signatures of two attesters out of three", async () => {
    let printed = "";
    for (const { section, language, code } of blocksOf("docs/deployment.md")) {
      if (section !== "Rehearse on your machine") continue;
      if (language === "sh") printed += await type(code);
      else editParameters((file) => ({ ...file, ...JSON.parse(`{${code.replace(/,\s*$/, "")}}`) }));
    }

    expect(printed).to.contain("Done: everything is as the parameters say.").and.to.contain("No shortfall.");
    const { bridge, tokens } = description().goliath;
    const mint = BridgeMint__factory.connect(bridge, providers.goliath);
    expect([(await mint.getAttesters()).length, await mint.threshold()]).to.eql([3, 2n]);
    expect(await BridgedToken__factory.connect(tokens.USDC, providers.goliath).totalSupply()).to.equal(250_000_000n);
  });

  it("can list a token in the parameter files after add-token, and deploys no second one", async () => {
    const { abi, bytecode } = await hre.artifacts.readArtifact("PlainToken");
    const factory = new ContractFactory(abi, bytecode, new Wallet(ROLE_KEYS.treasury, providers.ethereum));
    const { target: address } = await factory.deploy("New Coin", "NEW", 6);
    const flags = `--token ${address} --rate-limit 100 --deployment mainnet --api ${urlOf(8547)}/api/v1`;
    const added = await runCli(folder, `add-token ${flags}`);
    expect(added.code, added.err).to.equal(0);
    const bridged = description().goliath.tokens.NEW;

    const list = (routeId) =>
      editParameters((file, side) => {
        const terms = { routeId, feeBps: 0, minFee: "0", minAmount: "0", rateLimit: { amount: "100", per: "1d" } };
        const NEW = { ...terms, decimals: 6, ...(side === "ethereum" ? { address } : { name: "New Coin" }) };
        return { ...file, tokens: { ...file.tokens, NEW } };
      });
    list(9);
    expect((await runCli(folder, "deploy --deployment mainnet")).err).to.contain("has the routeId 4");
    list(4);
    const { out, err } = await runCli(folder, "deploy --deployment mainnet");
    expect(out, err).to.contain("Done: everything is as the parameters say.");
    expect(description().goliath.tokens.NEW).to.equal(bridged);
  });

  it("stops everything as the page says", async () => {
    await type(/`(kill [^`]+)`/.exec(read("docs/deployment.md"))[1]);
    const isClosed = (port) =>
      fetch(urlOf(port)).then(
        () => false,
        () => true,
      );
    for (const port of PORTS) await until(`port ${port} to close`, () => isClosed(port));
  });
});
