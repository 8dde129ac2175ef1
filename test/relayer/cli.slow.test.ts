import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";

import { expect } from "chai";
import { build } from "esbuild";
import { encryptKeystoreJsonSync, id, parseEther, Wallet } from "ethers";

import { CliProcess } from "../../scripts/harness/cli-process";
import { Store } from "../../src/relayer/store/store";
import { expectRefusal, usdc } from "./api/support";
import { CONFIRMATIONS, createRig, newAddress, until } from "./rig";

describe("goliath-bridge, the command", function () {
  // A test starts up to three processes, and the first also bundles them.
  this.timeout(300_000);
  let rig;
  let count = 0;
  const [commands, servers] = [[], []];
  before(async () => (rig = await createRig()));
  afterEach(async () => {
    await Promise.all(commands.splice(0).map((command) => command.kill("SIGKILL")));
    for (const server of servers.splice(0)) server.close().closeAllConnections();
    await rig.stop();
  });
  after(() => rig.close());

  /** Writes a config file with a database of its own. */
  function configure(fields = {}) {
    const path = join(rig.directory, `config-${++count}.json`);
    const chains = { ethereum: { confirmations: CONFIRMATIONS } };
    const defaults = {
      deployment: rig.deployment,
      database: `${count}.sqlite`,
      chains,
      pollIntervalMs: 100,
      api: { port: 0 },
    };
    writeFileSync(path, JSON.stringify({ ...defaults, ...fields }));
    return path;
  }

  function run(name, path, environment = {}, ...flags) {
    const keys = { SUBMITTER_PRIVATE_KEY: rig.keys.submitter, ATTESTER_PRIVATE_KEY: rig.keys.attester };
    commands.push(new CliProcess([name, "--config", path, ...flags], { ...keys, ...environment }));
    return commands.at(-1);
  }

  async function expectFailure(command, message) {
    expect(await command.exited, command.output.join("\n")).to.equal(1);
    expect(command.output).to.have.length(1);
    expect(command.output[0])
      .to.match(/^goliath-bridge: /)
      .and.include(message);
  }

  async function serve(listener) {
    const server = createServer(listener);
    servers.push(server);
    await once(server.listen(0, "127.0.0.1"), "listening");
    return server.address().port;
  }

  const serviceOf = async (command) => ({ url: await command.url, stop: () => command.kill("SIGKILL") });
  const logsOf = ({ output }) => output.map((line) => JSON.parse(line));
  const fetchText = async (url) => (await fetch(url)).text();

  it("relays through an attester, with keys from .env and a keystore, and both stop cleanly on SIGTERM", async () => {
    const keystore = encryptKeystoreJsonSync(new Wallet(rig.keys.attester), "pass#word", { scrypt: { N: 2 } });
    writeFileSync(join(rig.directory, "key.json"), keystore);
    writeFileSync(
      join(rig.directory, ".env"),
      `PASSWORD="pass#word"\nTOKEN=the-token\nHOT_KEY=${rig.keys.submitter}\n`,
    );
    const token = { env: "TOKEN" };
    const attesterKey = { keystore: "key.json", password: { env: "PASSWORD" } };
    const attester = run("attest", configure({ attesterKey, api: { port: 0, token } }), { ATTESTER_PRIVATE_KEY: "" });
    const fields = {
      submitterKey: { env: "HOT_KEY" },
      attesters: [{ url: await attester.url, token }],
      api: { port: 0, rateLimit: false },
    };
    const relayer = run("relay", configure(fields), { SUBMITTER_PRIVATE_KEY: "", ATTESTER_PRIVATE_KEY: "" });
    rig.relayer = await serviceOf(relayer);

    const recipient = rig.user.address;
    const { destinationTxHash } = await rig.reaches(
      await rig.lock.deposit(rig.usdc, usdc("30"), recipient),
      "COMPLETED",
    );
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(30_000_000n);
    await rig.reaches(await rig.mint.burn(rig.bridgedUsdc, usdc("10"), recipient, 1), "AWAITING_RELAY");

    const metrics = await fetchText(`${rig.relayer.url}/metrics`);
    expect(metrics.split("\n")).to.include.members([
      "goliath_bridge_healthy 1",
      "goliath_bridge_leader 1",
      'goliath_bridge_lane_halted{lane="ethereum->goliath"} 0',
      'goliath_bridge_open_operations{lane="goliath->ethereum",status="AWAITING_RELAY"} 1',
      'goliath_bridge_transactions_total{chain="goliath",event="sent"} 1',
    ]);
    expect(metrics).to.include('goliath_bridge_http_requests_total{route="/api/v1/bridge/status",status="200"}');
    expect(await fetchText(`${await attester.url}/metrics`)).to.match(/attestations_total{.*result="signed"} [1-9]/);

    // A client that never finishes its request does not keep the process alive.
    const idler = connect(new URL(rig.relayer.url).port, "127.0.0.1").on("error", () => undefined);
    await new Promise((resolve) => idler.write("GET / HTTP/1.1\r\n", resolve));
    for (const command of [relayer, attester]) {
      expect(await command.kill("SIGTERM")).to.equal(0);
      for (const log of logsOf(command)) expect(log).to.include.keys("level", "time", "msg");
      expect(logsOf(command).at(-1)).to.include({ level: "info", msg: "stopped" });
      for (const secret of [rig.keys.submitter.slice(2), rig.keys.attester.slice(2), "the-token", "pass#word"]) {
        expect(command.output.join() + metrics).to.not.include(secret);
      }
    }
    expect(logsOf(relayer).find(({ msg }) => msg === "transaction sent")).to.include({
      chain: "goliath",
      txHash: destinationTxHash,
    });
  });

  it("stops on SIGTERM while a node keeps it waiting at start", async () => {
    let isAsked = false;
    const port = await serve(() => (isAsked = true));
    const relayer = run(
      "relay",
      configure({ rpcTimeoutMs: 3_600_000, chains: { goliath: { rpc: `http://127.0.0.1:${port}` } } }),
    );
    await until("the first call", () => isAsked);
    expect(await relayer.kill("SIGTERM")).to.equal(0);
    expect(relayer.output).to.deep.equal([]);
  });

  it("refuses bad config in one line that names each field", async () => {
    const path = configure({ api: { port: 70_000 }, "colour\u001b[31m": "red" });
    await expectFailure(
      run("attest", path),
      'api.port: Too big: expected number to be <=65535; "colour\\u001b[31m": unknown field',
    );
  });

  it("refuses a node on the wrong chain", async () => {
    const command = run("relay", configure(), {
      GOLIATH_RPC_URL: `${rig.deployment.goliath.rpc},${rig.deployment.ethereum.rpc}`,
    });
    await expectFailure(command, "goliath endpoint 2 is on chain 1, but should be on 327");
  });

  it("refuses an address with no bridge, and a taken port", async () => {
    const withBridges = (ethereum, goliath) => ({
      deployment: {
        ethereum: { ...rig.deployment.ethereum, bridge: ethereum },
        goliath: { ...rig.deployment.goliath, bridge: goliath },
      },
    });
    const port = await serve(() => undefined);
    await expect(rig.start(withBridges(newAddress(), newAddress()))).to.be.rejectedWith(
      /deployment\.\w+\.bridge: there is no contract at/,
    );
    await expect(rig.start(withBridges(rig.usdc.target, rig.bridgedUsdc.target))).to.be.rejectedWith(
      "is not this package's bridge",
    );
    await expectFailure(run("relay", configure({ api: { port } })), `Port ${port}, for the API, is taken`);
  });

  it("says at start that its key is no attester and that it has no gas, and serves all the same", async () => {
    const [submitter, attester] = [new Wallet(id("penniless")), new Wallet(id("unknown"))];
    const relayer = run("relay", configure(), {
      SUBMITTER_PRIVATE_KEY: submitter.privateKey,
      ATTESTER_PRIVATE_KEY: attester.privateKey,
    });
    const health = await fetch(`${await relayer.url}/health`);
    const logs = logsOf(relayer);
    const said = logs
      .slice(
        0,
        logs.findIndex(({ url }) => url),
      )
      .map(({ level, problem }) => `${level}: ${problem}`);

    expect(health.status).to.equal(503);
    expect(said).to.include.members([
      `error: goliath needs 1 attesters, and fewer are usable; own key: ${attester.address.toLowerCase()} is not an attester on goliath`,
      `error: The submitter ${submitter.address.toLowerCase()} has less than 0.05 ETH on ethereum`,
      `error: The submitter ${submitter.address.toLowerCase()} has less than 100.0 XCN on goliath`,
    ]);
  });

  it("repeats no secret that a node or an attester echoes, in a log, an answer or a metric", async () => {
    const port = await serve(({ url, headers: { authorization } }, response) => {
      const message = `denied: ${url} ${decodeURIComponent(url)} ${authorization} ${Buffer.from(authorization.slice(6), "base64")}`;
      response.writeHead(401).end(JSON.stringify({ error: { code: -32000, message }, message }));
    });
    const rpc = `http://operator:SECRET%40password@127.0.0.1:${port}/v3/SECRET-path?key=SECRET%2Fquery&SECRET-bare`;
    const attesters = [{ url: `http://127.0.0.1:${port}/SECRET-prefix`, token: { env: "BEARER" } }];
    const relayer = run("relay", configure({ attesters }), { GOLIATH_RPC_URL: rpc, BEARER: "SECRET-bearer" });
    rig.relayer = await serviceOf(relayer);
    await until("the attester's fault", async () => (await rig.api("/health")).body.problems.join().includes("denied"));

    const intent = await rig.signIntent({
      senderAddress: newAddress(),
      recipientAddress: newAddress(),
      amountAtomic: parseEther("5000"),
    });
    expectRefusal(await rig.api("/bridge/xcn-withdraw-intent", intent), 503, "SIGNATURE_VERIFICATION_UNAVAILABLE");
    expectRefusal(await rig.api("/bridge/limits"), 503, "SERVICE_UNAVAILABLE");
    const answers = await Promise.all(["/health", "/metrics"].map((path) => fetchText(rig.relayer.url + path)));
    await relayer.kill("SIGINT");

    const said = [...relayer.output, ...answers].join("\n");
    expect(said).to.include("goliath endpoint 1: denied");
    expect(said).to.not.include("SECRET").and.not.include(btoa("operator:SECRET@password"));
  });

  it("reindexes only a database that exists and is not in use, and keeps its intents", async () => {
    const path = configure({ database: "kept.sqlite" });
    await expectFailure(run("reindex", path), "There is no database at");
    const start = () => rig.start({ database: join(rig.directory, "kept.sqlite") });
    await start();
    await rig.reaches(await rig.lock.deposit(rig.xcn, parseEther("5000"), newAddress()), "COMPLETED");
    const intent = await rig.signIntent({ recipientAddress: newAddress(), amountAtomic: parseEther("5000") });
    const { intentId } = (await rig.api("/bridge/xcn-withdraw-intent", intent)).body;
    await expectFailure(run("reindex", path), "A replica is running");

    await rig.stop();
    expect(await run("reindex", path).exited).to.equal(0);
    await start();
    const bind = { intentId, senderAddress: rig.user.address, originTxHash: id("later") };
    expect((await rig.api("/bridge/xcn-withdraw-intent/bind-origin", bind)).status).to.equal(200);
  });

  it("backs up a running relayer, and the restored one pays an intent that only the backup had", async () => {
    const [path, file, recipient] = [
      configure({ database: "relayer.sqlite" }),
      join(rig.directory, "copy"),
      newAddress(),
    ];
    await rig.start();
    await rig.reaches(await rig.lock.deposit(rig.xcn, parseEther("6000"), newAddress()), "COMPLETED");
    await rig.api(
      "/bridge/xcn-withdraw-intent",
      await rig.signIntent({ recipientAddress: recipient, amountAtomic: parseEther("6000") }),
    );
    const backup = run("backup", path, {}, "--out", file);
    expect(await backup.exited, backup.output.join()).to.equal(0);
    expect(backup.output.join("")).to.include("Intents: 1.");
    const later = await rig.lock.deposit(rig.usdc, 5n, recipient);
    await rig.reaches(later, "COMPLETED");
    await expectFailure(run("restore", path, {}, "--from", file), "nothing is overwritten");

    await rig.stop();
    rig.deleteDatabase();
    const payment = await rig.payXcn(parseEther("6000"));
    expect(await run("restore", path, {}, "--from", file).exited).to.equal(0);
    await rig.start();
    for (const each of [payment, later]) await rig.reaches(each, "COMPLETED");
    expect(await rig.xcn.balanceOf(recipient)).to.equal(parseEther("5000"));
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
  });

  it("backs up and restores an attester's own database", async () => {
    const [path, file] = [configure({ database: undefined }), join(rig.directory, "attester-copy")];
    const attester = await serviceOf(run("attest", path));
    await rig.caughtUp(attester);
    const environment = { DATABASE_URL: "postgres://127.0.0.1:1/the-relayer" };
    expect(await run("backup", path, environment, "--attester", "--out", file).exited).to.equal(0);
    await attester.stop();

    const restored = configure({ database: "restored.sqlite" });
    expect(await run("restore", restored, environment, "--attester", "--from", file).exited).to.equal(0);
    const store = await Store.open(join(rig.directory, "restored.sqlite"));
    const cursor = await store.cursors.get("ethereum").finally(() => store.close());
    expect(cursor.indexedBlock).to.equal(await rig.ethereum.head());
  });

  it("can reach no module of Hardhat's, except to run an EVM", async () => {
    const entryPoints = [join(__dirname, "../../src/cli/main.ts")];
    const { metafile } = await build({
      entryPoints,
      bundle: true,
      write: false,
      metafile: true,
      platform: "node",
      packages: "external",
      external: ["*/run-devnet", "*/lone-node"],
    });
    const imports = Object.values(metafile.inputs).flatMap((input) => input.imports.map(({ path }) => path));
    expect(imports).to.include.members(["fastify", "ethers", "pg"]);
    expect(imports.filter((path) => /hardhat|nomicfoundation/.test(path))).to.deep.equal([]);
  });
});
