import { deepStrictEqual, ok } from "node:assert/strict";
import { runInNewContext } from "node:vm";

import { build } from "esbuild";

import * as amounts from "../../src/amounts";

const AMOUNTS_LIMIT_BYTES = 5_000;
const APP_LIMIT_BYTES = 200_000;

const ONE_TRANSFER = 'export * from "./one-transfer";';
const VIEM_CLIENT = 'export { createClient, custom } from "viem";';

/** Bundling for a browser fails on any Node built-in. */
async function bundle(
  directory: string,
  contents: string,
  external: string[] = [],
): Promise<{ code: string; inputs: string[] }> {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: directory },
    bundle: true,
    minify: true,
    platform: "browser",
    ...(external.length > 0 ? { format: "esm", external } : { format: "iife", globalName: "bundled" }),
    metafile: true,
    write: false,
  });
  return { code: outputFiles[0]?.text ?? "", inputs: Object.keys(metafile.inputs) };
}

/** Holds a page that makes one transfer under its limit, with nothing left out. The project needs viem. */
export async function checkAppSize(directory: string): Promise<string> {
  const sizeOf = async (contents: string): Promise<number> =>
    Buffer.byteLength((await bundle(directory, contents)).code);
  const [plainBytes, viemBytes] = [await sizeOf(ONE_TRANSFER), await sizeOf(ONE_TRANSFER + VIEM_CLIENT)];
  const finding = `${plainBytes} bytes minified, and ${viemBytes} with a viem client`;
  ok(viemBytes < APP_LIMIT_BYTES, `A page that makes one transfer comes to ${finding}`);
  return finding;
}

/** Checks the installed package's browser side, and returns what it measured. */
export async function checkBrowserBundles(directory: string): Promise<string> {
  const whole = await bundle(directory, 'export * from "goliath-bridge"; export * from "goliath-bridge/typechain";');
  deepStrictEqual(
    whole.inputs.filter((path) => /node_modules\/hardhat\/|dist\/cjs\//.test(path)),
    [],
  );

  const sdk = runInNewContext(`var self = this; ${whole.code}; bundled`, {
    URL,
    URLSearchParams,
    TextEncoder,
    TextDecoder,
    crypto,
  }) as typeof import("../../src");
  const [coin, account] = [`0x${"0".repeat(40)}`, `0x${"1".repeat(40)}`];
  const params = {
    token: `eth:${coin}`,
    amount: 5n,
    sender: `eth:${account}`,
    recipient: `goliath:${account}`,
  } as const;
  const validated = await sdk.createBridge({ network: "mainnet" }).validateTransfer(params);
  deepStrictEqual(
    sdk.createEvmBuilder({ network: "mainnet", chain: sdk.ChainKind.Eth }).buildTransfer(validated).value,
    5n,
  );

  const sizeOf = async (names: string): Promise<number> =>
    (await bundle(directory, `export ${names} from "goliath-bridge"`, ["ethers"])).code.length;
  const amountsBytes = await sizeOf(`{ ${Object.keys(amounts).join(", ")} }`);
  ok(amountsBytes < AMOUNTS_LIMIT_BYTES, `The amount helpers come to ${amountsBytes} bytes`);
  return `minified, ethers aside: amounts ${amountsBytes} bytes, everything ${await sizeOf("*")}`;
}
