import { mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { expect } from "chai";
import { id } from "ethers";

import { developmentParameters } from "../../src/deployment/development-parameters";
import { NETWORKS } from "../../src/deployment/networks";
import { parseParameters, readParameters } from "../../src/deployment/parameters";
import { NetworkRecord } from "../../src/deployment/record";
import { Environment } from "../../src/files/environment";
import { relayerOptionsSchema } from "../../src/relayer/config";
import { loadRelayerOptions } from "../../src/relayer/config-file";
import { PUBLIC_MAINNET } from "../../src/sdk/deployment";

const KEYS = { SUBMITTER_PRIVATE_KEY: id("submitter"), ATTESTER_PRIVATE_KEY: id("attester") };

describe("Files that people write", () => {
  let directory;
  beforeEach(() => {
    directory = mkdtempSync(join(tmpdir(), "written-"));
    write("mainnet.json", JSON.stringify(PUBLIC_MAINNET));
  });
  afterEach(() => rmSync(directory, { recursive: true }));

  function write(name, text) {
    writeFileSync(join(directory, name), text);
    return join(directory, name);
  }
  const loadConfig = (fields = "") =>
    loadRelayerOptions(write("config.json", `{"deployment": "mainnet.json", ${fields}}`), KEYS);
  function loadParameters(edit) {
    const path = (side) => write(`${side}.json`, edit(JSON.stringify(developmentParameters()[side], null, 2)));
    return readParameters({ ethereum: path("ethereum"), goliath: path("goliath") });
  }

  describe("are read when they can mean only one thing", () => {
    it("in a config, at any depth", async () => {
      const options = await loadConfig(`
        // Why so quiet?
        "logLevel": " WARN", /* and so slow */ "pollIntervalMs": "5000",
        "chains": { "ethereum": { "confirmations": "12", "maxFeeGwei": 0.5, "minBalance": "0,25", }, },
        "api": { "rateLimit": { "max": "10", "windowSeconds": 60 } },`);
      const { logLevel, pollIntervalMs, chains, api } = relayerOptionsSchema.parse(options);
      expect([logLevel, pollIntervalMs, api.rateLimit]).to.eql(["warn", 5000, { max: 10, windowSeconds: 60 }]);
      expect(chains.ethereum).to.include({ confirmations: 12, maxFeeGwei: 500_000_000n, minBalance: 25n * 10n ** 16n });
      expect((await loadConfig('"api": { "rateLimit": "False" }')).api.rateLimit).to.equal(false);
    });

    it("in a parameter file", () => {
      const sloppy = (text) =>
        `// Ours\n${text}`
          .replace(/": (\d+)/g, '": "$1"')
          .replace('"minFee": "5"', '"minFee": 5, "open": "Both"')
          .replace('"0.003"', '"0,003"')
          .replace('"5000"', '"5 000"')
          .replace('"7d"', '"7 Days"')
          .replace('"1d"', '"24 hours"')
          .replace(/\n}$/, ",\n}");
      expect(loadParameters(sloppy)).to.eql(parseParameters(developmentParameters()));
    });

    it("with every digit of an amount that has no quotes", () => {
      const { goliath } = loadParameters((text) => text.replace('"0.003"', "1.000000000000000001"));
      expect(goliath.tokens[0].minFee).to.equal(1_000_000_000_000_000_001n);
    });

    for (const text of ['""', '"1,000"', '"1.000"', '"0x10"', '"12 blocks"', '"9007199254740993"']) {
      it(`but ${text} is no count`, () =>
        expect(loadConfig(`"pollIntervalMs": ${text}`)).to.be.rejectedWith("config.json: pollIntervalMs: "));
    }

    it("but no field replaces an object's prototype", async () => {
      const options = await loadConfig('"api": { "__proto__": { "port": 1 } }');
      expect(relayerOptionsSchema.parse(options).api.port).to.equal(8547);
    });

    it("but 1M is no time, since it may be a month", () => {
      expect(() => loadParameters((text) => text.replace('"7d"', '"1M"'))).to.throw("returnDelay: expected a time");
    });
  });

  describe("are refused, by name,", () => {
    const keystore = '"submitterKey": { "keystore": "key.json", "password": { "env": "ATTESTER_PRIVATE_KEY" } }';
    const READERS = {
      "relayer.json": (path) => loadRelayerOptions(path, KEYS),
      "mainnet.json": () => loadConfig(),
      "key.json": () => loadConfig(keystore),
      "ethereum.json": async (path) => readParameters({ ethereum: path, goliath: path }),
      "goliath.record.json": async () => new NetworkRecord(directory, NETWORKS.goliath),
      ".env": async (path) => new Environment(path, {}).optional("ANY"),
    };
    for (const [name, read] of Object.entries(READERS)) {
      it(`when ${name} has 200 MB`, async () => {
        const path = write(name, "{");
        truncateSync(path, 200e6);
        await expect(read(path)).to.be.rejectedWith(`${name} is larger than the limit of 4 MB`);
      });

      if (name === ".env") continue;
      it(`when ${name} has 100,000 nested brackets`, () =>
        expect(read(write(name, `{"a":${"[".repeat(100_000)}`))).to.be.rejectedWith(
          `${name} nests deeper than the limit of 64 levels`,
        ));
    }
  });
});
