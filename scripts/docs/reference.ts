import { join } from "node:path";

import { format } from "prettier";
import { z } from "zod";

import { chainOptionsSchema } from "../../src/chain/chain-config";
import { CATALOGUE } from "../../src/cli/catalogue";
import { type Flags, spellFlag } from "../../src/operator/command";
import { CHANGE_FLAGS, READING_FLAGS, SENDING_FLAGS } from "../../src/operator/shared-flags";
import { attesterOptionsSchema, guardOptionsSchema, relayerOptionsSchema } from "../../src/relayer/config";
import { Metrics } from "../../src/relayer/metrics";
import { API_ERROR_STATUS } from "../../src/sdk/api-types";
import { type DocComment, propertyComments, ROOT, unionComments } from "./doc-comments";

export const REFERENCE_PATH = join(ROOT, "docs", "reference.md");

/** The largest first. Each has the flags of the next. */
const FLAG_GROUPS: [string, Flags][] = [
  ["change", CHANGE_FLAGS],
  ["sign", SENDING_FLAGS],
  ["read", READING_FLAGS],
];
const SERVERS = { relayer: relayerOptionsSchema, attester: attesterOptionsSchema, guard: guardOptionsSchema };
const SDK_ERRORS = {
  Validation: "src/amounts/errors.ts",
  Transfer: "src/sdk/errors.ts",
  Proof: "src/sdk/proofs/proof-error.ts",
};

const code = (text: string): string => `\`${text}\``;

function table(heading: string[], rows: string[][]): string {
  return [heading, heading.map(() => "-"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function flagsBeyond(flags: Flags, others: Flags = {}): string {
  const own = Object.entries(flags).filter(([name]) => !(name in others));
  const spellings = own.map(([name, flag]) => spellFlag(name, flag).replace(/^\w+$/, (word) => word.toUpperCase()));
  return own.length === 0 ? "" : code(spellings.join(" "));
}

function commands(): string {
  const groups = FLAG_GROUPS.map(
    ([name, flags], index) => `_${name}_ ${flagsBeyond(flags, FLAG_GROUPS[index + 1]?.[1])}`,
  );
  const rows = CATALOGUE.map((entry) => {
    const { flags } = entry.load();
    const [group, shared] = FLAG_GROUPS.find(([, each]) => Object.keys(each).every((name) => name in flags)) ?? [];
    const cell = [group && `_${group}_`, flagsBeyond(flags, shared)].filter(Boolean).join(" ");
    return [code(entry.task ?? entry.name), entry.summary, cell];
  });
  return `A name with a prefix is also a task in Hardhat 2. After \`goliath-bridge\`, leave the prefix out. Three words stand for
    groups of flags, and each group includes the ones before it: ${groups.reverse().join("; ")}.

${table(["Command", "Does", "Flags"], rows)}`;
}

/** A server's fields, with those of `api` under their full names. */
function fieldsOf({ shape: { api, ...fields } }: (typeof SERVERS)[keyof typeof SERVERS]): Record<string, z.ZodType> {
  const inApi = Object.entries(api.unwrap().shape).map(([name, field]) => [`api.${name}`, field] as const);
  return { ...fields, ...Object.fromEntries(inApi) };
}

/** The comment's own words for a default that is filled in later, or else what the schemas make of an absent field. */
function defaultOf({ defaultText }: DocComment, fields: z.ZodType[]): string {
  const values = new Set(fields.map((field) => JSON.stringify(field.safeParse(undefined).data)));
  return (
    defaultText ?? [...values].flatMap((value) => (value && !/^(\[]|{})$/.test(value) ? code(value) : [])).join(", ")
  );
}

function configFields(): string {
  const [commentOn, chainCommentOn] = [
    propertyComments("src/relayer/config.ts"),
    propertyComments("src/chain/chain-config.ts"),
  ];
  const servers = Object.entries(SERVERS).map(([server, schema]) => ({ server, fields: fieldsOf(schema) }));
  const names = new Set(servers.flatMap(({ fields }) => Object.keys(fields)));
  const rows = [...names].map((name) => {
    const users = servers.filter(({ fields }) => name in fields);
    const comment = commentOn(name.replace("api.", ""));
    const who = users.length === servers.length ? "all" : users.map(({ server }) => server).join(", ");
    return [
      code(name),
      who,
      defaultOf(
        comment,
        users.flatMap(({ fields }) => fields[name] ?? []),
      ),
      comment.text,
    ];
  });
  const chainRows = Object.entries(chainOptionsSchema.shape).map(([name, field]) => {
    const comment = chainCommentOn(name);
    return [code(name), "a chain", defaultOf(comment, [field]), comment.text];
  });
  return `These are the fields of [a server's config](operating.md#configuration). Several defaults are the relayer's, an
    attester's and the guard's, in that order. A chain's fields go under \`chains.ethereum\` and so on.

${table(["Field", "For", "Default", "Meaning"], [...rows, ...chainRows])}`;
}

function metrics(): string {
  const rows = new Metrics().registry.getMetricsAsArray().map((metric) => {
    const { name, help, labelNames } = metric as typeof metric & { labelNames: string[] };
    return [code(name.replace("goliath_bridge_", "")), labelNames.map(code).join(", "), help];
  });
  return table(["After `goliath_bridge_`", "Labels", "Meaning"], rows);
}

function sdkErrors(): string {
  const rows = Object.entries(SDK_ERRORS).flatMap(([kind, path]) =>
    unionComments(path, `${kind}ErrorCode`).map(([name, cause]) => [code(`${kind}Error`), code(name), cause]),
  );
  return table(["Class", "Code", "Cause"], rows);
}

function apiErrors(): string {
  const commentOn = propertyComments("src/sdk/api-types.ts");
  const rows = Object.entries(API_ERROR_STATUS).map(([name, status]) => [
    `${status}`,
    code(name),
    commentOn(name).text,
  ]);
  return table(["HTTP", "Code", "Cause"], rows);
}

/** The text of docs/reference.md, from the declarations in the code. */
export function renderReference(): Promise<string> {
  const sections = {
    Commands: commands(),
    "Config fields": configFields(),
    Metrics: metrics(),
    "SDK errors": sdkErrors(),
    "API errors": apiErrors(),
  };
  const parts = Object.entries(sections).map(([title, text]) => `## ${title}\n\n${text}`);
  const page = ["# Reference", "`npm run docs` writes this page from the code.", ...parts].join("\n\n");
  return format(page, { parser: "markdown", printWidth: 120, proseWrap: "always" });
}
