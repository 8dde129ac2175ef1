import { join } from "node:path";

import { context } from "esbuild";

import type { Deployment } from "../../src";

const FOLDER = join(__dirname, "..", "..", "examples", "wagmi");

/** Serves the wagmi example on loopback, for one network. It is bundled in memory, and again when its files change. */
export async function serveExample(network: Deployment, port = 0): Promise<{ url: string; close(): Promise<void> }> {
  const bundler = await context({
    entryPoints: [join(FOLDER, "main.tsx")],
    outdir: FOLDER,
    write: false,
    bundle: true,
    format: "esm",
    define: { NETWORK: JSON.stringify(network) },
  });
  try {
    await bundler.rebuild();
    const server = await bundler.serve({ host: "127.0.0.1", port, servedir: FOLDER });
    return { url: `http://127.0.0.1:${server.port}`, close: () => bundler.dispose() };
  } catch (error) {
    await bundler.dispose();
    throw error;
  }
}
