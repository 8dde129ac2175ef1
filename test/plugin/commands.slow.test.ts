import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

import { expect } from "chai";
import { Contract, JsonRpcProvider, parseEther, WebSocketProvider } from "ethers";

import { dependencies } from "../../package.json";
import { post, PRICE_RPC, request, wallet } from "../simulator/support";
import { createProject } from "./tip-jar-project";

const TOOLBOX = "@nomicfoundation/hardhat-toolbox";
const STRICT = { networks: { hardhat: { goliath: { strict: true } } } };
const NODE = ["node", "--port", "0"];
const LISTENING = /server at (http:\S+)\/[^]*Account #0/;

describe("Hardhat's commands, in a project that imports the plugin", () => {
  let project, node;
  const readJson = (path) => JSON.parse(readFileSync(join(project.directory, path), "utf8"));

  before(async () => {
    project = await createProject();
    const { code, output } = await project.run(["compile"]);
    expect(code, output).to.equal(0);
  });
  afterEach(() => node?.stop());
  after(() => project.remove());

  it("test prints console.log and stack traces, and reports the gas of unsigned and signed sends", async () => {
    const config = { gasReporter: { enabled: true, offline: true } };
    const { code, output } = await project.run(["test"], { before: [TOOLBOX], config });
    expect(code, output).to.equal(0);
    expect(output).to.contain("Tipped 150000000 tinyxcn").and.to.contain("2 passing");
    expect(output).to.contain("at TipJar.tip (contracts/TipJar.sol:10)");
    expect(output)
      .to.match(/\btip\s+·.*\d\d,\d{3}/)
      .and.to.match(/tipQuietly\s+·.*\d\d,\d{3}/);
  });

  it("node serves HTTP and WebSocket, and its console shows XCN and the wallet's hashes", async () => {
    const accounts = [{ privateKey: wallet.privateKey, balance: String(parseEther("12.5")) }];
    node = project.start(NODE, { config: { networks: { hardhat: { accounts } } } });
    const [, url] = await node.printed(LISTENING);
    await node.printed(new RegExp(`Account #0: ${wallet.address} \\(12.5 XCN\\)`));
    const http = new JsonRpcProvider(url, 327, { staticNetwork: true, cacheTimeout: -1 });
    const socket = new WebSocketProvider(url.replace("http", "ws"));
    try {
      const signer = wallet.connect(http);
      const { abi, bytecode } = readJson("artifacts/contracts/TipJar.sol/TipJar.json");
      const { contractAddress } = await (await signer.sendTransaction({ data: bytecode })).wait();
      const jar = new Contract(contractAddress, abi, signer);
      const heard = new Promise((resolve) => socket.once({ address: contractAddress }, resolve));
      await socket.getNetwork();
      await node.printed(/eth_subscribe/);

      const { hash } = await jar.tip({ value: parseEther("1.23456789") });
      expect((await heard).transactionHash).to.equal(hash);
      await node.printed(
        new RegExp(
          `eth_sendRawTransaction\\n.*TipJar#tip\\n +Transaction: +${hash}\\n.*\\n.*\\n +Value: +1.23456789 XCN`,
        ),
      );
      await node.printed(/console.log:\n +Tipped 123456789 tinyxcn/);

      await expect(jar.tip.staticCall({ value: parseEther("0.5") })).to.be.rejectedWith("Tip at least 1 XCN");
      await node.printed(/eth_call\n(.*\n){3} +Value: +0.5 XCN/);

      await expect(jar.tipQuietly({ value: 1n })).to.be.rejectedWith("1 tinybar");
      await node.printed(/eth_sendRawTransaction\n +Value can't be non-zero/);

      await http.send("evm_setAutomine", [false]);
      const pending = await jar.tipQuietly({ value: parseEther("3") });
      await http.send("evm_setIntervalMining", [50]);
      await node.printed(new RegExp(`Transaction: +${pending.hash}\\n(.*\\n){3} +Value: +3.0 XCN`));

      expect((await post(url, request("eth_getProof"))).status).to.equal(400);
      expect(node.output()).not.to.match(/\b(ETH|gwei|eth_sendTransaction|hardhat_impersonateAccount)\b/);
    } finally {
      http.destroy();
      await socket.destroy();
    }
  });

  it("node is Goliath when another network is the default, and says in one line that a port is taken", async () => {
    node = project.start(NODE, { config: { defaultNetwork: "localhost" } });
    const [, url] = await node.printed(LISTENING);
    const { body } = await post(url, request("eth_getBalance", "0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266", "latest"));
    expect(BigInt(body.result)).to.equal(parseEther("10000"));
    await node.printed(/eth_getBalance/);

    const { code, output } = await project.run(NODE.with(-1, new URL(url).port));
    expect(code).to.equal(1);
    expect(output.trim().split("\n")[0]).to.contain("address already in use");
  });

  it("test passes against a strict node, which runs beside hardhat-deploy", async () => {
    node = project.start(NODE, { after: ["hardhat-deploy"], config: STRICT });
    const [, url] = await node.printed(LISTENING);
    const config = { networks: { ...STRICT.networks, localhost: { url } } };
    const { code, output } = await project.run(["test", "--network", "localhost"], { after: [TOOLBOX], config });
    expect(code, output).to.equal(0);
    await node.printed(/Value: +2.0 XCN/);
  });

  it("node is realistic when the config says so", async () => {
    const goliath = { realistic: { blockMs: 50, mirrorLagMs: 50, answersAfterMirror: true } };
    node = project.start(NODE, {
      config: {
        networks: {
          hardhat: { goliath, accounts: [{ privateKey: wallet.privateKey, balance: String(parseEther("1")) }] },
        },
      },
    });
    const [, url] = await node.printed(LISTENING);
    await node.printed(/Mined empty block/);
    const raw = await wallet.signTransaction({
      chainId: 327,
      to: wallet.address,
      gasLimit: 21_000,
      gasPrice: PRICE_RPC,
    });
    const hash = (await post(url, request("eth_sendRawTransaction", raw))).body.result;
    expect((await post(url, request("eth_getTransactionReceipt", hash))).body.result.status).to.equal("0x1");
    const { error } = (await post(url, request("eth_sendRawTransaction", raw))).body;
    expect(error.message).to.match(/^\[Request ID: .*\] nonce too low$/);
  });

  it("node takes its chain id and gas price from the config", async () => {
    const hardhat = { chainId: 8901, goliath: { gasPriceTinyxcn: 71 } };
    node = project.start(NODE, { before: ["hardhat-deploy"], config: { networks: { hardhat } } });
    const [, url] = await node.printed(LISTENING);
    const provider = new JsonRpcProvider(url, undefined, { staticNetwork: true });
    const signer = await provider.getSigner();
    const { gasPrice } = await (await signer.sendTransaction({ to: signer })).wait();
    expect([(await provider.getNetwork()).chainId, gasPrice]).to.deep.equal([8901n, 710_000_000_000n]);
    provider.destroy();
  });

  for (const [how, env] of [
    ["with its own provider", {}],
    ["with the project's provider", { SOLIDITY_COVERAGE: "true" }],
  ]) {
    it(`coverage counts what unsigned and signed sends ran, ${how}`, async () => {
      const { code, output } = await project.run(["coverage"], { before: [TOOLBOX], config: STRICT, env });
      expect(code, output).to.equal(0);
      expect(output)
        .to.contain("2 passing")
        .and.to.match(/TipJar.sol( +\| +100){4}/);
    });
  }
});

describe("The plugin, in a project with Hardhat and nothing else", () => {
  it("starts a chain from a plain script, and is still a plugin when that script starts Hardhat", async () => {
    const project = await createProject();
    try {
      const script = `
        const { createLocalChain } = require("./goliath-plugin.cjs");
        const chainIdOf = ({ provider }) => provider.request({ method: "eth_chainId" });
        createLocalChain({ chainId: 8901, goliath: true })
          .then(async (chain) => console.log(await chainIdOf(chain), await chainIdOf(require("hardhat").network)));`;
      const env = { EXTRA_CONFIG: "{}", PLUGINS_BEFORE: "", PLUGINS_AFTER: "" };
      const { stdout } = await promisify(execFile)(process.execPath, ["-e", script], { cwd: project.directory, env });
      expect(stdout).to.equal("0x22c5 0x147\n");
    } finally {
      project.remove();
    }
  });

  it("needs neither the toolbox nor Chai, and loads no client library", async () => {
    const project = await createProject(["hardhat", "solc", ...Object.keys(dependencies)]);
    try {
      const script = `
        const { network } = require("hardhat");
        const hasEthers = Object.keys(require.cache).some((path) => /node_modules.ethers.lib/.test(path));
        network.provider.send("eth_chainId").then((id) => console.log(Number(id), hasEthers));`;
      writeFileSync(join(project.directory, "script.cjs"), script);
      const { output } = await project.run(["run", "--no-compile", "script.cjs"]);
      expect(output.trim()).to.equal("327 false");
    } finally {
      project.remove();
    }
  });
});
