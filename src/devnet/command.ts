import { BridgeError } from "../amounts";
import { shortPath } from "../files/short-path";
import { runDemo } from "./demo";
import { type Devnet, startDevnet } from "./devnet";

/** The arguments of `bridge:dev`. */
export interface DevnetCommand {
  ethereumPort: number;
  goliathPort: number;
  apiPort: number;
  dataDir: string;
  holdSeconds: number;
  demo: boolean;
  once: boolean;
  logs: boolean;
}

function checkNumbers({ ethereumPort, goliathPort, apiPort, holdSeconds }: DevnetCommand): void {
  for (const [name, port] of Object.entries({ ethereum: ethereumPort, goliath: goliathPort, api: apiPort })) {
    if (port < 0 || port > 65_535)
      throw new BridgeError(`--${name}-port must be from 0 to 65535, not ${port}`, "INVALID_CONFIG");
  }
  if (holdSeconds < 0) throw new BridgeError(`--hold-seconds must be 0 or more, not ${holdSeconds}`, "INVALID_CONFIG");
}

function announce({ description: { ethereum, goliath, api }, path }: Devnet): void {
  console.log(`The devnet is up.

  Ethereum (chain 1)   ${ethereum.rpc}
  Goliath (chain 327)  ${goliath.rpc}
  REST API             ${api}
  Addresses and keys   ${shortPath(path)}

It has mainnet's chain ids and addresses, so what is signed here is valid there too. Never use a real key.
`);
}

/** Runs the devnet until Ctrl-C or, with `once`, until the demo ends. */
export async function runDevnet(command: DevnetCommand): Promise<void> {
  checkNumbers(command);
  const interruption = new AbortController();
  const interrupted = new Promise((resolve) => interruption.signal.addEventListener("abort", resolve));
  // A terminal's Ctrl-C also reaches npm, which passes it on, so the same one may come twice.
  const interrupt = (): void => interruption.abort();
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);

  let devnet: Devnet | undefined;
  try {
    devnet = await startDevnet({ ...command, logLevel: command.logs ? "info" : "error" });
    announce(devnet);
    if (command.demo || command.once) await runDemo(devnet.description, interruption.signal);
    if (command.once) return;
    console.log("Ctrl-C stops it.");
    await interrupted;
  } catch (error) {
    if (command.once || !interruption.signal.aborted) throw error;
  } finally {
    await devnet?.close();
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}
