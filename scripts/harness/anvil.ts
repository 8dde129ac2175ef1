import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

export interface Anvil {
  url: string;
  close(): Promise<void>;
}

/** One of Foundry's binaries itself, since its package's wrapper passes on neither a kill nor an exit code. */
export function foundryBinary(tool: "anvil" | "cast" | "forge", from = __dirname): string {
  const { platform, arch } = process;
  const folder = `@foundry-rs/${tool}-${platform}-${arch === "x64" ? "amd64" : arch}/bin`;
  return require.resolve(`${folder}/${tool}${platform === "win32" ? ".exe" : ""}`, { paths: [from] });
}

/** Starts Foundry's node on a free port of loopback. It holds the keys of Hardhat's default phrase. */
export function startAnvil({ chainId, flags = [] }: { chainId: number; flags?: readonly string[] }): Promise<Anvil> {
  const args = ["--host", "127.0.0.1", "--port", "0", "--chain-id", `${chainId}`, ...flags];
  const child = spawn(foundryBinary("anvil"), args, { env: {}, stdio: ["ignore", "pipe", "inherit"] });
  const kill = (): void => void child.kill("SIGKILL");
  process.once("exit", kill);
  const closed = once(child, "close").finally(() => process.off("exit", kill));

  return new Promise((resolve, reject) => {
    createInterface({ input: child.stdout }).on("line", (line) => {
      const address = /^Listening on (\S+)/.exec(line)?.[1];
      if (address !== undefined) resolve({ url: `http://${address}`, close: async () => void (kill(), await closed) });
    });
    closed.then(() => reject(new Error("Anvil ended before it listened")), reject);
  });
}
