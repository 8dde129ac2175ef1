import { execFile } from "node:child_process";

import { expect } from "chai";
import hre from "hardhat";

import { dependencies } from "../../package.json";
import { createProject } from "../plugin/tip-jar-project";
import { startProject } from "./support";

describe("The tasks, from the command line of a project that has only the plugin", () => {
  let folder, project;
  before(async () => {
    folder = await createProject(["hardhat", "solc", ...Object.keys(dependencies)]);
    project = await startProject({ root: folder.directory });
  });
  after(() => project.close());

  function hardhat(...args) {
    const inherited = Object.entries(process.env).filter(([name]) => !/^(HARDHAT|TS_NODE|SOLIDITY_)/.test(name));
    const env = {
      ...Object.fromEntries(inherited),
      CI: "true",
      EXTRA_CONFIG: "{}",
      PLUGINS_BEFORE: "",
      PLUGINS_AFTER: "",
    };
    const command = [require.resolve("hardhat/internal/cli/cli.js"), ...args];
    return new Promise<{ code; stdout; stderr }>((resolve) =>
      execFile(process.execPath, command, { cwd: folder.directory, env }, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, stdout, stderr }),
      ),
    );
  }

  it("find the devnet and its owner's key, and print only JSON", async () => {
    const { code, stdout, stderr } = await hardhat("bridge:pause", "--chain", "goliath", "--json");
    expect(code, stderr).to.equal(0);
    expect(JSON.parse(stdout).status).to.equal("sent");
    expect(stderr).to.contain("Pause outbound and inbound transfers");
    expect(await project.bridges.goliath.isInboundPaused()).to.equal(true);
  });

  it("exit with code 1 on a shortfall", async () => {
    const { ethereum } = project.bridges;
    await ethereum.depositNative(project.accounts[0].address, { value: 5n });
    await project.providers.ethereum.send("hardhat_setBalance", [ethereum.target, "0x0"]);
    const { code, stdout } = await hardhat("bridge:audit", "--json");
    expect([code, JSON.parse(stdout).tokens[0].shortfall]).to.deep.equal([1, "5"]);
  });

  it("fail in one line, under CI too", async () => {
    await project.chains.close();
    const { code, stdout, stderr } = await hardhat("bridge:quote", "--amount", "1", "--token", "ETH");
    expect([code, stdout]).to.deep.equal([1, ""]);
    expect(stderr).to.match(/^Error: The devnet of \S+ is not running\. Start it with [^\n]*\n$/);
  });

  it("explain themselves with --help", async () => {
    const { stdout } = await hardhat("bridge:send", "--help");
    expect(stdout).to.match(/--yes\s+Do not ask for confirmation/);
    const tasks = Object.values(hre.tasks).filter(({ name }) => /^(bridge|xcn):(?!dev$)/.test(name));
    expect(tasks.filter(({ paramDefinitions }) => !paramDefinitions.json?.isFlag)).to.deep.equal([]);
  });
});
