import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

import { Wallet } from "ethers";
import { z } from "zod";

import { chainNameSchema } from "../chain/chain-config";
import { descriptionSchema } from "../chain/description";
import { chainIdKey, remoteKeySchema } from "../chain/remote-signer";
import type { KeySource } from "../chain/signer-field";
import { Environment } from "../files/environment";
import { httpUrlField, privateKeyField } from "../files/fields";
import { mend } from "../files/mend";
import { readJsonFile } from "../files/read-json";
import { ConfigError, parseWith } from "../files/read-text";
import { CHAIN_NAMES } from "../sdk/chains";
import type { Deployment } from "../sdk/deployment";
import {
  type AttesterOptions,
  attesterOptionsSchema,
  type GuardOptions,
  guardOptionsSchema,
  type RelayerOptions,
  relayerOptionsSchema,
} from "./config";
import { isPostgresUrl } from "./store/database";

type Role = "relayer" | "attester" | "guard";
type Variables = Record<string, string | undefined>;

// Secrets are named here and live elsewhere. The other fields pass through, to be checked with the options.
const variable = z.string().regex(/^[A-Za-z_]\w{0,62}$/, "expected the name of an environment variable");
const fromEnvironment = z.strictObject(
  { env: variable },
  { error: (issue) => (issue.code === "invalid_type" ? 'expected { "env": NAME }' : undefined) },
);
const textSource = z.union([z.string(), fromEnvironment], 'expected text or { "env": NAME }');
const remoteSource = z.looseObject({
  signer: z.union([textSource, z.record(chainIdKey, textSource)]),
  token: fromEnvironment.optional(),
});
const keySource = z.union(
  [
    fromEnvironment,
    z.strictObject({
      keystore: z
        .string()
        .refine((path) => !/^(0x)?[\da-f]{64}$/i.test(path), "expected a file's path, never the key itself"),
      password: fromEnvironment,
    }),
    remoteSource,
  ],
  'expected { "env": NAME }, { "keystore": FILE, "password": { "env": NAME } } or ' +
    '{ "signer": URL or { CHAIN_ID: URL }, "address": ADDRESS, "token": { "env": NAME } }, never the key itself',
);
const rpcSources = z.union([textSource, z.array(textSource)], 'expected a URL, { "env": NAME } or a list of them');

const fileSchema = z.looseObject({
  deployment: z.union([z.string(), z.looseObject({})], "expected the path of a deployment's description"),
  database: textSource.optional(),
  chains: z.partialRecord(chainNameSchema, z.looseObject({ rpc: rpcSources.optional() })).default({}),
  submitterKey: keySource.optional(),
  attesterKey: keySource.optional(),
  guardianKey: keySource.optional(),
  webhook: textSource.optional(),
  attesters: z.array(z.looseObject({ token: fromEnvironment.optional() })).optional(),
  api: z.looseObject({ token: fromEnvironment.optional() }).optional(),
});

const ATTESTER_KEY = { env: "ATTESTER_PRIVATE_KEY" };

/** A config file, with the environment and the `.env` file beside it. Relative paths start from its folder. */
class ConfigFile {
  readonly fields: z.output<typeof fileSchema>;
  readonly environment: Environment;

  constructor(
    private readonly path: string,
    variables: Variables,
  ) {
    this.fields = readJsonFile(path, fileSchema);
    this.environment = new Environment(join(dirname(path), ".env"), variables);
  }

  /** The fields that the services share. */
  common(role: Role): object {
    const { deployment, api } = this.fields;
    const description =
      typeof deployment === "string" ? readJsonFile(this.locate(deployment), descriptionSchema) : deployment;
    const chains = CHAIN_NAMES.filter((name) => name in description || name in this.fields.chains).map((name) => {
      const { rpc, ...options } = this.fields.chains[name] ?? {};
      const env = `${name.toUpperCase()}_RPC_URL`;
      const sources = rpc ?? (this.environment.optional(env) ? { env } : undefined);
      const urls =
        sources === undefined ? undefined : [sources].flat().flatMap((each) => this.urls(each, `chains.${name}.rpc`));
      return [name, { ...options, rpc: urls }] as const;
    });
    return {
      ...this.fields,
      deployment: description,
      database: this.database(role),
      chains: Object.fromEntries(chains),
      api: api?.token ? { ...api, token: this.secret(api.token, "api.token") } : api,
    };
  }

  /** Only the relayer reads `DATABASE_URL`, so that no other service shares its database by accident. */
  database(role: Role): string {
    const url = role === "relayer" ? this.environment.optional("DATABASE_URL") : undefined;
    if (url && !isPostgresUrl(url)) throw new ConfigError("DATABASE_URL: expected a postgres:// URL");
    const source = url || (this.fields.database ?? `${role}.sqlite`);
    const location = this.text(source, "database").trim();
    if (isPostgresUrl(location)) return location;
    // As a path, another URL would quietly become a new, empty database, with its password in the folder's name.
    if (location === "" || location.includes("://")) {
      throw new ConfigError(`${this.path}: database: expected the path of an SQLite file, or a postgres:// URL`);
    }
    return this.locate(location);
  }

  secret({ env }: { env: string }, field: string): string {
    const value = this.environment.exact(env);
    if (!value) throw new ConfigError(`${this.path}: ${field} needs the environment variable ${env}, which is not set`);
    return value;
  }

  async key(source: z.output<typeof keySource>, field: string): Promise<KeySource> {
    if ("signer" in source) return this.remoteKey(source, field);
    if ("env" in source) return parseWith(privateKeyField, this.secret(source, field), source.env);
    const keystore = JSON.stringify(readJsonFile(this.locate(source.keystore), z.unknown()));
    const password = this.secret(source.password, `${field}.password`);
    try {
      return (await Wallet.fromEncryptedJson(keystore, password)).privateKey;
    } catch {
      throw new ConfigError(
        `${this.path}: ${field}: ${source.keystore} is no keystore that ${source.password.env} opens`,
      );
    }
  }

  /** The options as they are, or as they can only have been meant, once the schema has passed them. */
  check<Options>(schema: z.ZodType, options: object): Options {
    parseWith(schema, mend(schema, options), this.path);
    return options as Options;
  }

  private remoteKey({ signer, token, ...rest }: z.output<typeof remoteSource>, field: string): KeySource {
    const url = (source: z.output<typeof textSource>): string => this.text(source, `${field}.signer`);
    const one = textSource.safeParse(signer);
    const byChain = (): object => Object.fromEntries(Object.entries(signer).map(([id, each]) => [id, url(each)]));
    const key = {
      ...rest,
      signer: one.success ? url(one.data) : byChain(),
      token: token && this.secret(token, `${field}.token`),
    };
    // Checked with the other options.
    return mend(remoteKeySchema, key) as KeySource;
  }

  text(source: z.output<typeof textSource>, field: string): string {
    return typeof source === "string" ? source : this.secret(source, field);
  }

  /** A variable may hold several URLs, separated by commas. */
  private urls(source: z.output<typeof textSource>, field: string): string[] {
    if (typeof source === "string") return [source];
    const urls = this.secret(source, field).split(/,\s*(?=https?:\/\/)/i);
    return urls.map((url) => parseWith(httpUrlField, url, source.env));
  }

  private locate(path: string): string {
    return resolve(dirname(this.path), path);
  }
}

/** The database that a config file names. It needs no key. */
export function readDatabaseLocation(path: string, role: Role): string {
  return new ConfigFile(path, process.env).database(role);
}

/** The same, for a database that must exist. */
export function loadDatabaseLocation(path: string, role: Role): string {
  const location = readDatabaseLocation(path, role);
  if (isPostgresUrl(location) || existsSync(location)) return location;
  const hint = role === "relayer" ? ": for an attester, add --attester" : "";
  throw new ConfigError(`There is no database at ${location}${hint}`);
}

/** A relayer's deployment, with each chain's first URL, and its database. It needs no key. */
export function loadConfiguredDeployment(path: string): { deployment: Deployment; database: string } {
  const schema = z.object(relayerOptionsSchema.pick({ deployment: true, database: true, chains: true }).shape);
  const { deployment, database, chains } = parseWith(
    schema,
    mend(schema, new ConfigFile(path, process.env).common("relayer")),
    path,
  );
  for (const name of CHAIN_NAMES) {
    const [described, url] = [deployment[name], chains[name]?.rpc?.[0]];
    if (described && url) described.rpc = url;
  }
  return { deployment, database };
}

/** Reads the config of `goliath-bridge relay`. To read a key that may be a remote signer, give `KeySource` as `Key`. */
export async function loadRelayerOptions<Key extends KeySource = string>(
  path: string,
  environment: Variables = process.env,
): Promise<RelayerOptions<Key>> {
  const file = new ConfigFile(path, environment);
  const { attesters = [], submitterKey = { env: "SUBMITTER_PRIVATE_KEY" } } = file.fields;
  const attesterKey = file.fields.attesterKey ?? (attesters.length === 0 ? ATTESTER_KEY : undefined);
  return file.check(relayerOptionsSchema, {
    ...file.common("relayer"),
    submitterKey: await file.key(submitterKey, "submitterKey"),
    attesterKey: attesterKey && (await file.key(attesterKey, "attesterKey")),
    attesters: attesters.map(({ token, ...attester }, index) => ({
      ...attester,
      token: token && file.secret(token, `attesters[${index}].token`),
    })),
  });
}

/** Reads the config of `goliath-bridge attest`. */
export async function loadAttesterOptions<Key extends KeySource = string>(
  path: string,
  environment: Variables = process.env,
): Promise<AttesterOptions<Key>> {
  const file = new ConfigFile(path, environment);
  return file.check(attesterOptionsSchema, {
    ...file.common("attester"),
    attesterKey: await file.key(file.fields.attesterKey ?? ATTESTER_KEY, "attesterKey"),
  });
}

/** Reads the config of `goliath-bridge guard`. It may be a copy of an attester's, whose key and token are left unread. */
export async function loadGuardOptions<Key extends KeySource = string>(
  path: string,
  environment: Variables = process.env,
  alertOnly = false,
): Promise<GuardOptions<Key>> {
  const file = new ConfigFile(path, environment);
  const { guardianKey = { env: "GUARDIAN_PRIVATE_KEY" }, webhook, api } = file.fields;
  delete file.fields.attesterKey;
  delete api?.token;
  const options = file.check<GuardOptions<Key>>(guardOptionsSchema, {
    ...file.common("guard"),
    ...(alertOnly && { alertOnly }),
    webhook: webhook && file.text(webhook, "webhook"),
    guardianKey: undefined,
  });
  if (options.alertOnly) return options;
  return file.check(guardOptionsSchema, { ...options, guardianKey: await file.key(guardianKey, "guardianKey") });
}
