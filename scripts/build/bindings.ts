import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";

import { Fragment } from "ethers";
import { TASK_COMPILE } from "hardhat/builtin-tasks/task-names";
import { task } from "hardhat/config";
import { HardhatPluginError } from "hardhat/plugins";
import type { HardhatRuntimeEnvironment } from "hardhat/types";

/** Generated text by path, relative to the project's root. */
type Files = Map<string, string>;

const TYPECHAIN_DIR = "typechain-types";

/** The contracts that get committed bindings. Adding one adds to the package's public interface. */
const PUBLIC_CONTRACTS = ["Xcn", "Vault", "XcnReceiver", "XcnPayout", "BridgeLock", "BridgeMint", "BridgedToken"];

/** The functions and events that the SDK uses, of either bridge or of a token. It reads every error. */
const USED_BY_SDK = `
  initTransfer deposit depositNative burn withdrawNative finTransfer logMetadata deployToken
  getIdentity chains routes getRouteKeys forwardRoutes inboundRoutes held isReserved isInboundPaused isOutboundPaused
  getRateLimit holdDelay reserve coinPayoutGas InitTransfer Deposit Withdraw TransferForwarded
  approve allowance balanceOf symbol Approval`.split(/\s+/);

function readTree(directory: string): Files {
  if (!existsSync(directory)) return new Map();
  const paths = readdirSync(directory, { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".ts"));
  return new Map(paths.map((path) => [join(TYPECHAIN_DIR, path), readFileSync(join(directory, path), "utf8")]));
}

async function typechainFiles({ artifacts, config }: HardhatRuntimeEnvironment): Promise<Files> {
  const { runTypeChain } = await import("typechain");
  const paths = (await artifacts.getArtifactPaths()).filter((path) =>
    PUBLIC_CONTRACTS.some((name) => path.endsWith(join(`${name}.sol`, `${name}.json`))),
  );
  const outDir = mkdtempSync(join(tmpdir(), "bindings-"));
  try {
    const inputDir = join(config.paths.artifacts, "contracts");
    await runTypeChain({
      cwd: config.paths.root,
      target: "ethers-v6",
      inputDir,
      outDir: relative(config.paths.root, outDir),
      allFiles: paths,
      filesToProcess: paths,
    });
    return readTree(outDir);
  } finally {
    rmSync(outDir, { recursive: true });
  }
}

function generatedModule(exports: Record<string, unknown>): string {
  const statements = Object.entries(exports).map(
    ([name, value]) => `export const ${name} = ${JSON.stringify(value, null, 2)} as const;\n`,
  );
  return ['// Generated from contracts/ by "npm run bindings". Do not edit.\n', ...statements].join("\n");
}

async function generate(hre: HardhatRuntimeEnvironment): Promise<Files> {
  const abiOf = async (contract: string, only?: string[]): Promise<unknown[]> => {
    const abi = (await hre.artifacts.readArtifact(contract)).abi as { name: string }[];
    return abi.filter(({ name }) => only?.includes(name) ?? true);
  };
  const abis = generatedModule({
    bridgeLockAbi: await abiOf("BridgeLock"),
    bridgeMintAbi: await abiOf("BridgeMint"),
    bridgedTokenAbi: await abiOf("BridgedToken"),
    BRIDGE_TOKEN_FACTORY_ABI: [
      ...(await abiOf("BridgeLock", ["initTransfer", "finTransfer", "logMetadata"])),
      ...(await abiOf("BridgeMint", ["deployToken", "nearToEthToken", "DeployToken"])),
      ...(await abiOf("BridgeLock", ["InitTransfer", "FinTransfer", "LogMetadata"])),
    ],
    ERC20_ABI: await abiOf("BridgedToken", ["approve", "allowance", "balanceOf", "decimals"]),
  });
  const fragments = (await Promise.all(["BridgeLock", "BridgeMint", "BridgedToken"].map((name) => abiOf(name))))
    .flat()
    .filter(
      (entry) => (entry as { type: string }).type === "error" || USED_BY_SDK.includes((entry as { name: string }).name),
    )
    .map((entry) => Fragment.from(entry).format("full"));
  // The devnet runs from the installed package, where there are no artifacts, and scripts run without Hardhat.
  const mock = async (contract: string): Promise<unknown> => {
    const { abi, bytecode } = await hre.artifacts.readArtifact(contract);
    return { abi, bytecode };
  };
  return new Map([
    ...(await typechainFiles(hre)),
    [join("src", "sdk", "abis.generated.ts"), abis],
    [join("src", "sdk", "lean-abi.generated.ts"), generatedModule({ leanAbi: [...new Set(fragments)] })],
    [join("src", "devnet", "token.generated.ts"), generatedModule({ devnetToken: await mock("DevnetToken") })],
    [join("src", "devnet", "multicall.generated.ts"), generatedModule({ multicall3: await mock("Multicall3") })],
    [
      join("scripts", "harness", "mocks.generated.ts"),
      generatedModule({ forwardingRecipient: await mock("ForwardingRecipient") }),
    ],
  ]);
}

task("bindings", "Compiles, then writes typechain-types/ and the other generated files that are committed")
  .addFlag("check", "Write nothing, and fail if a file is stale")
  .setAction(async ({ check }: { check: boolean }, hre): Promise<void> => {
    await hre.run(TASK_COMPILE, { quiet: true });
    const root = hre.config.paths.root;
    const wanted = await generate(hre);
    const isCurrent = (path: string): boolean =>
      existsSync(join(root, path)) && readFileSync(join(root, path), "utf8") === wanted.get(path);
    const paths = new Set([...wanted.keys(), ...readTree(join(root, TYPECHAIN_DIR)).keys()]);
    const stale = [...paths].filter((path) => !isCurrent(path));

    if (check && stale.length > 0) {
      throw new HardhatPluginError("goliath-bridge", `Stale: ${stale.join(", ")}. Run "npm run bindings".`);
    }
    for (const path of stale) {
      const text = wanted.get(path);
      if (text === undefined) {
        rmSync(join(root, path));
      } else {
        mkdirSync(dirname(join(root, path)), { recursive: true });
        writeFileSync(join(root, path), text);
      }
    }
    console.log(stale.length === 0 ? "The bindings are fresh." : `Updated ${stale.length} generated files.`);
  });
