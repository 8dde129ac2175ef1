import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

import { expect } from "chai";
import hre from "hardhat";

import { version } from "../../package.json";
import { CATALOGUE } from "../../src/cli/catalogue";
import { parseTypedAmount } from "../../src/files/typed-amount";
import { readFlags, spellFlag } from "../../src/operator/command";
import { runCli, stranger } from "../operator/support";
import { post, request } from "../simulator/support";

const ROOT = join(__dirname, "../..");
const BIN = join(ROOT, "bin", "goliath-bridge.cjs");
const WRONG = "contract C { function f() external payable { require(msg.value > 1 ether); } }";

/** Makes a process fail to find Hardhat, as where it is not installed. */
const WITHOUT_HARDHAT = `
  const Module = require("node:module");
  const resolve = Module._resolveFilename;
  Module._resolveFilename = (name, ...rest) => resolve(name.replace(/^(hardhat|@nomicfoundation)/, "$1/absent"), ...rest);`;

describe("goliath-bridge, in a folder with no Hardhat project", () => {
  let folder;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), "cli-"))));
  afterEach(() => rmSync(folder, { recursive: true }));

  const execute = (file, args, options = {}) =>
    new Promise<{ code; stdout; stderr }>((resolve) =>
      execFile(file, args, { cwd: folder, ...options }, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, stdout, stderr }),
      ),
    );

  it("has every task under its name without the prefix, with the same flags", async () => {
    const tasks = Object.values(hre.tasks).filter(({ name }) => /^(bridge|xcn):/.test(name));
    expect(tasks.length).to.be.at.least(19);
    for (const { name, paramDefinitions, positionalParamDefinitions } of tasks) {
      const { code, out } = await runCli(folder, `${name.split(":")[1]} --help`);
      const flags = Object.keys(paramDefinitions).map((flag) => `  --${flag.replace(/[A-Z]/g, "-$&").toLowerCase()} `);
      expect(code).to.equal(0);
      for (const flag of [...flags, ...positionalParamDefinitions.map(({ name }) => `[${name}`)]) {
        expect(out, name).to.contain(flag);
      }
    }
  });

  it("fails in one line, as JSON too, and speaks of its own commands", async () => {
    const { code, out, err } = await runCli(folder, "send --amount 1 --token ETH --no-wait --json");
    const message =
      "There is no devnet here. Start it with goliath-bridge dev, or choose a live bridge with --deployment";
    expect([code, err]).to.deep.equal([1, `goliath-bridge: ${message}`]);
    expect(JSON.parse(out)).to.deep.equal({ error: { code: "INVALID_CONFIG", message } });
    expect((await runCli(folder, "quote --token ETH")).err).to.equal("goliath-bridge: --amount: missing. See --help");
    expect(await runCli(folder, "pasue"))
      .to.include({ code: 1 })
      .and.have.property("err")
      .that.contains("mean pause?");
  });

  it("lints a Foundry project, but for its libraries and what is excluded", async () => {
    for (const name of ["src/A.sol", "src/l1/B.sol", "src/CL1.sol", "lib/D.sol", "foundry.toml"]) {
      mkdirSync(join(folder, name, ".."), { recursive: true });
      writeFileSync(join(folder, name), WRONG);
    }
    const { code, out } = await runCli(folder, "lint --json --exclude src/l1,**/*{L1,L2}.sol");
    expect([code, ...JSON.parse(out).map(({ file }) => file)]).to.deep.equal([1, "src/A.sol"]);
  });

  it("loads every command without Hardhat, and says which package node and dev lack", async () => {
    const script = `${WITHOUT_HARDHAT}
      require("esbuild").buildSync({ entryPoints: ["src/cli/program.ts"], outfile: process.argv[1], bundle: true, platform: "node", packages: "external" });
      const { runProgram } = require(process.argv[1]);
      (async () => {
        for (const name of ${JSON.stringify(CATALOGUE.map(({ name }) => name))}) await runProgram([name, "--help"]);
        for (const name of ["node", "dev"]) await runProgram([name]);
      })();`;
    const env = { NODE_PATH: join(ROOT, "node_modules") };
    const { stdout, stderr } = await execute(process.execPath, ["-e", script, join(folder, "cli.cjs")], {
      cwd: ROOT,
      env,
    });
    expect(stdout.match(/^Usage: /gm), stderr).to.have.length(CATALOGUE.length);
    expect(stderr).to.match(/^(goliath-bridge: This command runs an EVM.* npm install --save-dev hardhat@2.*\n){2}$/);
  });

  it("runs the simulator until it is told to stop", async () => {
    const child = spawn(process.execPath, [BIN, "node", "--port", "0"], { cwd: folder, env: {} });
    try {
      let url;
      for await (const line of createInterface({ input: child.stdout }))
        if ((url = /http:\S+\d/.exec(line)?.[0])) break;
      expect((await post(url, request("eth_chainId"))).body.result).to.equal("0x147");
      const line = "balance 0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266 --network goliath --json";
      const { out } = await runCli(folder, line, { env: { GOLIATH_RPC_URL: url } });
      expect(JSON.parse(out)).to.include({ xcn: "10000.0", tinyxcn: "1000000000000" });
    } finally {
      child.kill();
    }
    expect(await once(child, "exit")).to.deep.equal([0, null]);
  });

  it("starts through npx in a clone without touching dist/", async () => {
    const builtAt = () => existsSync(join(ROOT, "dist")) && statSync(join(ROOT, "dist")).mtimeMs;
    const before = builtAt();
    const env = { PATH: process.env.PATH, npm_config_cache: folder, npm_config_offline: "true" };
    const { stdout, stderr } = await execute("npx", ["goliath-bridge", "--version"], { cwd: ROOT, env });
    expect(stdout.trim(), stderr).to.equal(version);
    expect(builtAt()).to.equal(before);
  });
});

describe("The help", () => {
  it("gives the unit of every amount, time and fee", () => {
    const UNITS = { amount: /whole tokens|XCN/, time: /\d[smhd]\b/, wei: /wei/, gas: /gas|same/, seconds: /seconds/i };
    for (const { name, load } of CATALOGUE) {
      for (const [flag, { placeholder, help }] of Object.entries(load().flags)) {
        if (placeholder in UNITS) expect(help, `${name} ${flag}`).to.match(UNITS[placeholder]);
      }
    }
    for (const flag of ["gasprice", "maxfee", "priorityfee"]) {
      expect(hre.tasks.deploy.paramDefinitions[flag].description).to.contain("in wei");
    }
  });

  it("says so where a flag or a task is refused, or does nothing", () => {
    const helpOf = (task, flag) => hre.tasks[task].paramDefinitions[flag].description;
    for (const flag of ["reset", "watch", "write"]) expect(helpOf("deploy", flag)).to.match(/^Only on hardhat/);
    expect(helpOf("node", "fork")).to.match(/^Only with/);
    expect(helpOf("bridge:pause", "yes")).to.match(/^Changes nothing/);
    for (const task of ["verify", "sourcify"]) expect(hre.tasks[task].description).to.contain("use etherscan-verify");
  });
});

describe("The commands in the docs", () => {
  const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
  const COMMAND = /(?:^|`)(?:npx )?(?:goliath-bridge |hardhat (?:bridge|xcn):)([a-z][^`#>\n]*)/gm;

  it("exist, and have only flags and values that they take", () => {
    const lines = pages
      .filter((page) => page.endsWith(".md"))
      .flatMap((page) => [...readFileSync(join(ROOT, page), "utf8").matchAll(COMMAND)]);
    expect(lines.length).to.be.above(30);
    for (const [, line] of lines) {
      const filled = line
        .replaceAll("0xHASH", `0x${"a".repeat(64)}`)
        .replace(/0x(\.\.\.|ADDRESS|OLD)/g, stranger("docs").address);
      const [name, ...words] = filled.trim().split(/\s+/);
      const entry = CATALOGUE.find((each) => each.name === name);
      expect(entry, line).to.exist;
      const flags = Object.entries(entry.load().flags);
      while (words.length > 0) {
        const word = words.shift();
        const isIt = ([key, flag]) =>
          word.startsWith("--") ? spellFlag(key, flag) === word : /^positional/.test(flag.kind);
        const [key, flag] = flags.find(isIt) ?? [];
        if (word === "--network" || word === "--help") words.shift();
        else expect(flag, `${word} in ${line}`).to.exist;
        const value =
          flag?.kind === "option" && word !== "--network"
            ? words.shift()
            : flag?.kind === "positional"
              ? word
              : undefined;
        // A word in capitals stands for the reader's own value.
        if (value === undefined || /^[A-Z]+$/.test(value)) continue;
        readFlags({ [key]: flag }, { [key]: value });
        if (flag.placeholder === "amount") parseTypedAmount(value, 18);
      }
    }
  });
});
