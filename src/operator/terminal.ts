import { createInterface } from "node:readline/promises";

import { BridgeError, quote } from "../amounts/errors";

/** Spells out what could move the cursor, start a line or reorder text. Letters of every script stay as they are. */
export function harmless(text: string): string {
  return text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (character) => quote(character).slice(1, -1));
}

function toJson(value: unknown): string {
  const text = JSON.stringify(value, (_key, item: unknown) => (typeof item === "bigint" ? String(item) : item), 2);
  return text.replace(/[^\n -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** What the person typed to start a command. */
export type Program = "goliath-bridge" | "hardhat";

/** All that a command prints. With `--json`, what is meant for people goes to standard error. */
export class Terminal {
  constructor(private readonly options: { program: Program; isJson: boolean; isPreapproved: boolean }) {}

  /** What this person calls another command, given its name as a task, such as `bridge:status`. */
  spell(task: string): string {
    return this.options.program === "hardhat" ? task : `goliath-bridge ${task.replace(/^\w+:/, "")}`;
  }

  say(line = ""): void {
    if (this.options.isJson) console.error(harmless(line));
    else console.log(harmless(line));
  }

  warn(line: string): void {
    console.error(`Warning: ${harmless(line)}`);
  }

  /** Lines up columns. Those from `firstFigure` on are aligned to the right. */
  table(rows: string[][], firstFigure = Infinity): void {
    const cells = rows.map((row) => row.map(harmless));
    const pad = (cell: string, column: number): string => {
      const width = Math.max(...cells.map((row) => row[column]?.length ?? 0));
      return column < firstFigure ? cell.padEnd(width) : cell.padStart(width);
    };
    for (const row of cells) this.say(row.map(pad).join("  ").trimEnd());
  }

  /** Throws unless the person agrees, or has passed `--yes`. */
  async confirm(question: string): Promise<void> {
    if (this.options.isPreapproved) return;
    if (!process.stdin.isTTY) {
      const message = "This is a live network, and there is no terminal to confirm on. Nothing was sent: add --yes";
      throw new BridgeError(message, "NOT_CONFIRMED");
    }
    const prompt = createInterface({ input: process.stdin, output: process.stderr });
    // Ctrl-C and Ctrl-D close the prompt with no answer.
    const answer = await new Promise<string>((resolve) => {
      prompt.once("close", () => setImmediate(resolve, ""));
      prompt.question(`${harmless(question)} [y/N] `).then(resolve, () => resolve(""));
    });
    prompt.close();
    if (!/^y(es)?$/i.test(answer.trim())) throw new BridgeError("Not confirmed, so nothing was sent", "NOT_CONFIRMED");
  }

  /** Prints the JSON, if that was asked for. Hardhat exits at once, so this waits until a pipe has taken everything. */
  async finish(result: unknown): Promise<void> {
    if (this.options.isJson) console.log(toJson(result));
    await new Promise((done) => process.stdout.write("", done));
  }
}
