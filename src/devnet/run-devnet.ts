import { shortPath } from "../files/short-path";
import { EXPLORER_PATHS } from "../relayer/api/paths";
import { runDemo } from "./demo";
import { type Devnet, type DevnetOptions, startDevnet } from "./devnet";

export interface DevnetRunOptions extends DevnetOptions {
  demo: boolean;
  once: boolean;
}

function explorerOf(api: string): string {
  return new URL(EXPLORER_PATHS.explorer, api).href;
}

function announce({ description: { ethereum, goliath, base, api }, path }: Devnet): void {
  const baseLine = base ? `\n  Base (chain 8453)    ${base.rpc}` : "";
  console.log(`The devnet is up.

  Ethereum (chain 1)   ${ethereum.rpc}
  Goliath (chain 327)  ${goliath.rpc}${baseLine}
  REST API             ${api}
  Explorer             ${explorerOf(api)}
  Addresses and keys   ${shortPath(path)}

It has mainnet's chain ids and addresses, so what is signed here is valid there too. Never use a real key.
`);
}

/** Runs the devnet until Ctrl-C or, with `once`, until the demo ends. */
export async function runDevnet(options: DevnetRunOptions): Promise<void> {
  const interruption = new AbortController();
  const interrupted = new Promise((resolve) => interruption.signal.addEventListener("abort", resolve));
  // A terminal's Ctrl-C also reaches npm, which passes it on, so the same one may come twice.
  const interrupt = (): void => interruption.abort();
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);

  let devnet: Devnet | undefined;
  try {
    devnet = await startDevnet(options);
    announce(devnet);
    if (options.demo || options.once) await runDemo(devnet.description, interruption.signal);
    if (options.once) return;
    if (options.demo) console.log(`See these transfers at ${explorerOf(devnet.description.api)}`);
    console.log("Ctrl-C stops it.");
    await interrupted;
  } catch (error) {
    if (options.once || !interruption.signal.aborted) throw error;
  } finally {
    await devnet?.close();
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}
