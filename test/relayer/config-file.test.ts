import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { expect } from "chai";
import { encryptKeystoreJsonSync, id, Wallet } from "ethers";

import { chainOptionsSchema, resolveChains } from "../../src/chain/chain-config";
import { needsFinality } from "../../src/chain/finality";
import { loadAttesterOptions, loadGuardOptions, loadRelayerOptions } from "../../src/relayer";
import { attesterOptionsSchema, guardOptionsSchema, relayerOptionsSchema } from "../../src/relayer/config";
import { Metrics } from "../../src/relayer/metrics";
import { API_ERROR_STATUS } from "../../src/sdk/api-types";
import { PUBLIC_MAINNET } from "../../src/sdk/deployment";

const [SUBMITTER, ATTESTER] = [id("submitter"), id("attester")];
const KEYS = { SUBMITTER_PRIVATE_KEY: SUBMITTER, ATTESTER_PRIVATE_KEY: ATTESTER };
const ADDRESS = new Wallet(SUBMITTER).address;
const PASSWORD = "pass wörd #1";
const readDoc = (name) => readFileSync(join(__dirname, "../../docs", name), "utf8");

describe("relayer: config files", () => {
  let directory;
  const write = (name, content) => {
    const isRaw = typeof content === "string" || Buffer.isBuffer(content);
    writeFileSync(join(directory, name), isRaw ? content : JSON.stringify(content, null, 2));
    return join(directory, name);
  };
  const config = (fields = {}) => write("config.json", { deployment: "mainnet.json", ...fields });
  const load = (fields = {}, environment = {}) => loadRelayerOptions(config(fields), { ...KEYS, ...environment });

  async function errorOf(loading) {
    const error = await loading.then(
      () => expect.fail("It was accepted"),
      (error) => error,
    );
    expect(error.code, error.message).to.equal("INVALID_CONFIG");
    expect(error.message)
      .to.not.match(/\n|SECRET/)
      .and.not.include(SUBMITTER.slice(2, 20));
    return error.message.replaceAll(`${directory}/`, "");
  }

  beforeEach(() => {
    directory = mkdtempSync(join(tmpdir(), "config-"));
    write("mainnet.json", PUBLIC_MAINNET);
    write("submitter.json", encryptKeystoreJsonSync(new Wallet(SUBMITTER), PASSWORD, { scrypt: { N: 2 } }));
  });
  afterEach(() => rmSync(directory, { recursive: true }));

  describe("keys", () => {
    it("come from the environment, with or without 0x", async () => {
      const options = await load({}, { SUBMITTER_PRIVATE_KEY: ` ${SUBMITTER.slice(2).toUpperCase()}\r\n` });
      expect(options).to.include({
        submitterKey: SUBMITTER,
        attesterKey: ATTESTER,
        database: join(directory, "relayer.sqlite"),
      });
    });

    it("come from a .env beside the file, where the environment has none", async () => {
      write(".env", `# Keys\nexport SUBMITTER_PRIVATE_KEY="${SUBMITTER}"\nATTESTER_PRIVATE_KEY = ${id("old")}\n`);
      const options = await load({}, { SUBMITTER_PRIVATE_KEY: "" });
      expect(options).to.include({ submitterKey: SUBMITTER, attesterKey: ATTESTER });
    });

    it("come from a keystore, which a wrong password does not open", async () => {
      const fields = { attesterKey: { keystore: "submitter.json", password: { env: "PASSWORD" } } };
      expect((await load(fields, { PASSWORD })).attesterKey).to.equal(SUBMITTER);
      expect(await errorOf(load(fields, { PASSWORD: "SECRET" }))).to.include(
        "attesterKey: submitter.json is no keystore that PASSWORD opens",
      );
    });

    it("may stay behind a remote signer, with one URL or one for each chain", async () => {
      const fields = {
        submitterKey: { signer: { 1: { env: "SIGNER" }, 327: "https://b.example" }, address: ADDRESS },
        attesterKey: { signer: { env: "SIGNER" }, address: ADDRESS, token: { env: "TOKEN" }, timeoutMs: "500" },
      };
      const options = await loadRelayerOptions(config(fields), { SIGNER: "https://a.example", TOKEN: "t" });
      expect(options).to.deep.include({
        submitterKey: {
          signer: { 1: "https://a.example", 327: "https://b.example" },
          address: ADDRESS,
          token: undefined,
        },
        attesterKey: { signer: "https://a.example", address: ADDRESS, token: "t", timeoutMs: 500 },
      });
    });

    it("are never repeated, wherever one is pasted", async () => {
      const pasted = [
        { submitterKey: SUBMITTER },
        { submitterKey: { env: SUBMITTER } },
        { submitterKey: { signer: SUBMITTER, address: SUBMITTER } },
        { submitterKey: { env: SUBMITTER.slice(2) } },
        { submitterKey: { keystore: SUBMITTER, password: { env: "PASSWORD" } } },
        { deployment: { ...PUBLIC_MAINNET, goliath: { ...PUBLIC_MAINNET.goliath, bridge: SUBMITTER } } },
      ];
      for (const fields of pasted) expect(await errorOf(load(fields, { PASSWORD }))).to.match(/submitterKey|bridge/);
      expect(await errorOf(load({}, { SUBMITTER_PRIVATE_KEY: `${SUBMITTER}0` }))).to.equal(
        "SUBMITTER_PRIVATE_KEY: expected a private key of 64 hex digits",
      );
      expect(await errorOf(loadRelayerOptions(write("config.json", `{\n"a": ${SUBMITTER}}`)))).to.include(
        "not valid JSON at line 2",
      );
    });

    it("are not needed for attesting when there are attesters to ask", async () => {
      const options = await load({ attesters: [{ url: "https://one.example" }] });
      expect(options.attesterKey).to.equal(undefined);
    });
  });

  it("takes RPC URLs from the file, else from the environment, one or several", async () => {
    const environment = {
      ETHEREUM_RPC_URL: "https://a.example/v1?x=1,2, https://b.example",
      GOLIATH_RPC_URL: "https://c.example",
    };
    const { chains } = await load({ chains: { goliath: { rpc: "https://d.example" } } }, environment);
    expect(chains.ethereum.rpc).to.deep.equal(["https://a.example/v1?x=1,2", "https://b.example"]);
    expect(chains.goliath.rpc).to.deep.equal(["https://d.example"]);
  });

  it("lets DATABASE_URL choose the relayer's database, and never an attester's", async () => {
    const environment = { ...KEYS, DATABASE_URL: "postgres://db/relayer", OWN: "postgres://db/attester" };
    const attesterDatabase = async (fields) => (await loadAttesterOptions(config(fields), environment)).database;
    expect((await load({ database: "own.sqlite" }, environment)).database).to.equal("postgres://db/relayer");
    expect(await attesterDatabase({})).to.equal(join(directory, "attester.sqlite"));
    expect(await attesterDatabase({ database: { env: "OWN" } })).to.equal("postgres://db/attester");
  });

  const ethereum = (fields) => ({ chains: { ethereum: fields } });
  const remote = (fields) => ({ submitterKey: { signer: "https://a.example", address: ADDRESS, ...fields } });
  const MISTAKES = [
    ["submitterKey.address: missing", remote({ address: undefined })],
    [
      "submitterKey.signer: expected an http:// or https:// URL, or one for each chain id",
      remote({ signer: "wss://a.example/SECRET" }),
    ],
    ["submitterKey.signer: expected an http:// or https:// URL, or one for each chain id", remote({ signer: {} })],
    ["chains.ethereum.maxTipGwei: expected gwei", ethereum({ maxTipGwei: "2500000000" })],
    ["settledNonces[0]: expected a nonce: decimal digits", ethereum({ settledNonces: ["1.09951E+12"] })],
    ["settledNonces[1]: expected a nonce", ethereum({ settledNonces: [`${2n ** 64n - 1n}`, `${2n ** 64n}`] })],
    ["submitterKey.signer needs the environment variable SIGNER", remote({ signer: { env: "SIGNER" } })],
    ["submitterKey.adress: unknown field", remote({ adress: ADDRESS })],
    ['"signer": URL or { CHAIN_ID: URL }', remote({ signer: { ethereum: "https://a.example/SECRET" } })],
    ['"token": { "env": NAME }', remote({ token: "SECRET" })],
    ["deployment: expected the path", { deployment: undefined }],
    ["Cannot read absent.json: there is no such file", { deployment: "absent.json" }],
    ["deployment.goliath: missing", { deployment: { ethereum: PUBLIC_MAINNET.ethereum } }],
    ["pollInterval: unknown field", { pollInterval: 5 }],
    ["chains.etherium: unknown field", { chains: { etherium: {} } }],
    ["chains.ethereum.confirmations: Too small", ethereum({ confirmations: 0 })],
    ["chains.ethereum.maxFeeGwei: write an amount in quotes", ethereum({ maxFeeGwei: [0.5] })],
    ["chains.ethereum.rpc[0]: expected an http", ethereum({ rpc: ["wss://a.example/SECRET"] })],
    ["chains.ethereum.rpc[0]: expected one URL", ethereum({ rpc: "https://a.example/,https://b.example/SECRET" })],
    ["chains.ethereum.rpc[0]: write a %", ethereum({ rpc: "https://me:SECRET%@a.example" })],
    ["chains.ethereum.rpc needs the environment variable NODE", ethereum({ rpc: { env: "NODE" } })],
    ["database: expected the path of an SQLite file", { database: "mysql://me:SECRET@db/bridge" }],
    ["DATABASE_URL: expected a postgres:// URL", {}, { DATABASE_URL: "mysql://me:SECRET@db/bridge" }],
    ["api.port: Invalid input: expected number", { api: { port: "http" } }],
    ["api.rateLimit: expected false, or", { api: { rateLimit: true } }],
    ["api.trustedProxies[0]: that would let anyone", { api: { trustedProxies: ["0.0.0.0/0"] } }],
    ['attesters[0].token: expected { "env": NAME }', { attesters: [{ url: "https://a.example", token: "SECRET" }] }],
    [
      "attesters[0].token: expected ASCII",
      { attesters: [{ url: "https://a.example", token: { env: "T" } }] },
      { T: "SECRET é" },
    ],
  ];
  for (const [message, fields, environment] of MISTAKES) {
    it(`says "${message}"`, async () => expect(await errorOf(load(fields, environment))).to.include(message));
  }

  it("refuses a field that is given twice, and says on which line JSON goes wrong", async () => {
    const loadText = (text) => errorOf(loadRelayerOptions(write("config.json", text), KEYS));
    expect(await loadText('{"chains": {"goliath": {"holdSeconds": 60,\n"holdSeconds": 0}}}')).to.equal(
      "config.json: chains.goliath.holdSeconds: given again at line 2",
    );
    for (const text of ['{\n# why\n"a": 1}', '{"a": 1\n"b": 2}', '{\n"database": "C:\\data"}', "{\n“a”: 1}"]) {
      expect(await loadText(text)).to.include("config.json is not valid JSON at line 2");
    }
    expect(await loadText("\n")).to.equal("config.json is empty");
  });

  it("reads all three files as Windows saves them", async () => {
    const fields = { deployment: "mainnet.json", database: "données.sqlite" };
    const files = {
      "config.json": JSON.stringify(fields, null, 2),
      "mainnet.json": JSON.stringify(PUBLIC_MAINNET, null, 2),
      ".env": `SUBMITTER_PRIVATE_KEY=${SUBMITTER}\nATTESTER_PRIVATE_KEY=${ATTESTER}\n`,
    };
    const expected = await load(fields);
    for (const encoding of ["utf8", "utf16le"]) {
      for (const [name, text] of Object.entries(files))
        write(name, Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, encoding));
      expect(await loadRelayerOptions(join(directory, "config.json"), {})).to.deep.equal(expected);
    }
  });

  it("does not guess at a legacy code page", async () => {
    write(".env", Buffer.from("PASSWORD=clé\n", "latin1"));
    expect(await errorOf(load())).to.equal(".env is neither UTF-8 nor UTF-16: save it as UTF-8");
  });

  describe("as documented", () => {
    const page = readDoc("operating.md");
    const [relayerExample, attesterExample] = [...page.matchAll(/```json\n(.*?)```/gs)].map(([, text]) => text);

    it("loads the relayer's example", async () => {
      const tokens = { ATTESTER_1_TOKEN: "1", ATTESTER_2_TOKEN: "2", ATTESTER_3_TOKEN: "3" };
      const environment = { ...tokens, KEYSTORE_PASSWORD: PASSWORD, ETHEREUM_RPC_URL: "https://a.example" };
      const options = await loadRelayerOptions(write("relayer.json", relayerExample), environment);

      expect(options.submitterKey).to.equal(SUBMITTER);
      expect(options.chains.ethereum.rpc).to.deep.equal(["https://a.example", "https://ethereum.example.org"]);
      expect(options.attesters.map(({ token }) => token)).to.deep.equal(["1", "2", "3"]);
    });

    it("loads the attester's example", async () => {
      const environment = { ...KEYS, GOLIATH_RPC_URL: "https://a.example", ATTESTER_TOKEN: "t" };
      const options = await loadAttesterOptions(write("attester.json", attesterExample), environment);
      expect(options).to.deep.include({ attesterKey: ATTESTER, api: { port: 8548, token: "t" } });
    });

    it("loads the configs that the package ships, in which a large deposit waits for finality", async () => {
      const shipped = (name) => write(name, readFileSync(join(__dirname, "../../deploy/services", name)));
      const tokens = { ATTESTER_1_TOKEN: "1", ATTESTER_2_TOKEN: "2", ATTESTER_3_TOKEN: "3", ATTESTER_TOKEN: "t" };
      const environment = {
        ...KEYS,
        ...tokens,
        GUARDIAN_PRIVATE_KEY: SUBMITTER,
        GUARD_WEBHOOK_URL: "https://a.example",
      };
      const relayer = relayerOptionsSchema.parse(await loadRelayerOptions(shipped("relayer.json"), environment));
      const attester = attesterOptionsSchema.parse(await loadAttesterOptions(shipped("attester.json"), environment));

      const [ethereum] = resolveChains(relayer);
      expect(resolveChains(attester)).to.deep.equal(resolveChains(relayer));
      expect(needsFinality(ethereum, { symbol: "USDC", decimals: 6, gross: 10_000_000_001n })).to.equal(true);
      expect(await loadGuardOptions(shipped("guard.json"), environment)).to.include({
        guardianKey: SUBMITTER,
        webhook: "https://a.example",
        database: join(directory, "guard.sqlite"),
      });
    });

    it("reads finality as people write it, and refuses a token or a nonce that it would misread", async () => {
      const resolve = async (ethereum) =>
        resolveChains(relayerOptionsSchema.parse(await load({ chains: { ethereum } })))[0];
      expect(await resolve({ confirmations: " Finalized", finalityAbove: { eth: 2.5 } })).to.deep.include({
        waitsForFinality: true,
        finalityAbove: new Map([["ETH", 25n * 10n ** 23n]]),
      });
      expect(await resolve({ confirmations: "20" })).to.include({ confirmations: 20, waitsForFinality: false });
      expect(await errorOf(resolve({ confirmations: "safe" }))).to.contain('or "finalized"');
      expect(await errorOf(resolve({ finalityAbove: { USCD: "1" } }))).to.contain('"USCD" is none of');
      expect(await errorOf(resolve({ finalityAbove: { ETH: "1", eth: "2" } }))).to.contain("is there twice");
      expect(await errorOf(resolve({ settledNonces: ["0x10"] }))).to.contain("chains.ethereum.settledNonces[0]");
      const nonces = '{ "ethereum": { "settledNonces": [7, "8", 18446744073709551615] } }';
      const path = write("nonces.json", `{ "deployment": "mainnet.json", "chains": ${nonces} }`);
      const { chains } = relayerOptionsSchema.parse(await loadRelayerOptions(path, KEYS));
      expect(chains.ethereum.settledNonces).to.eql([7n, 8n, 2n ** 64n - 1n]);
    });

    it("has a row for each field, metric and error code", () => {
      const fields = [relayerOptionsSchema, attesterOptionsSchema, guardOptionsSchema].flatMap(
        ({ shape: { api, ...rest } }) => [
          ...Object.keys(rest),
          ...Object.keys(api.unwrap().shape).map((name) => `api.${name}`),
        ],
      );
      const metrics = new Metrics().registry.getMetricsAsArray().map(({ name }) => name.replace("goliath_bridge_", ""));
      for (const name of [...fields, ...Object.keys(chainOptionsSchema.shape), ...metrics])
        expect(readDoc("reference.md")).to.include(`| \`${name}\` `);
      for (const [code, status] of Object.entries(API_ERROR_STATUS))
        expect(readDoc("reference.md")).to.match(new RegExp(`${status} +\\| \`${code}\``));
    });
  });
});
