import type { Health, Operation } from "../../src/sdk/api-types";
import type { Relayer } from "./relayer";
import type { Sent } from "./traffic";

/** Blocks' times are whole seconds. */
const SLACK_MS = 2_000;

/** How many transfers are asked about in one look. They take turns. */
const SAMPLE = 8;
const LOOK_EVERY_MS = 500;

const UNDER_WAY = ["CONFIRMING", "AWAITING_RELAY", "PROCESSING_DESTINATION"];

/** What is wrong with the answers about an overdue transfer, which were the same before and after health was read. */
function silenceOf(
  { status, error }: Partial<Operation>,
  { problems = [], warnings = [] }: Health,
): string | undefined {
  const remarks = [...problems, ...warnings];
  if (status === undefined) return remarks.length === 0 ? "is not indexed, and health says nothing" : undefined;
  if (!error) return `is ${status} with no error`;
  const isUnreported = UNDER_WAY.includes(status) && !remarks.some((remark) => remark.includes("overdue"));
  return isUnreported ? `is ${status}, and health knows of no overdue transfer` : undefined;
}

/** Holds the relayer to its rule that waiting money has a stated reason, by the users' own clock. */
export class OverdueCheck {
  readonly tally = { overdueAnswers: 0 };
  readonly failures = new Map<string, string>();
  private readonly unfinished: { hash: string; overdueAtMs: number }[] = [];
  private noted = 0;
  private lookedAtMs = 0;

  constructor(
    private readonly relayer: Relayer,
    private readonly sent: readonly Sent[],
  ) {}

  /** Starts the time of each transfer that was sent before `mine`, once that is done. */
  async timeWhatIsMined(mine: () => Promise<void>): Promise<void> {
    const count = this.sent.length;
    await mine();
    const overdueAtMs = Date.now() + this.relayer.pace.overdueAfterMs + SLACK_MS;
    for (const { hash } of this.sent.slice(this.noted, count)) this.unfinished.push({ hash, overdueAtMs });
    this.noted = Math.max(this.noted, count);
  }

  /** Asks about a few overdue transfers. A relayer that is killed meanwhile is asked again in its next life. */
  async look(): Promise<void> {
    if (Date.now() - this.lookedAtMs < LOOK_EVERY_MS) return;
    this.lookedAtMs = Date.now();
    const sample = this.unfinished.filter(({ overdueAtMs }) => overdueAtMs <= Date.now()).slice(0, SAMPLE);
    const finished = await this.examine(sample.map(({ hash }) => hash)).catch(() => undefined);
    if (finished === undefined) return;
    for (const transfer of sample) {
      this.unfinished.splice(this.unfinished.indexOf(transfer), 1);
      if (!finished.includes(transfer.hash)) this.unfinished.push(transfer);
    }
  }

  /** Returns those that are finished. */
  private async examine(hashes: string[]): Promise<string[]> {
    const ask = async (wanted: string[]): Promise<Map<string, Partial<Operation>>> =>
      new Map(await Promise.all(wanted.map(async (hash) => [hash, await this.relayer.operation(hash)] as const)));
    const before = await ask(hashes);
    const finished = hashes.filter((hash) => ["COMPLETED", "EXPIRED"].includes(before.get(hash)?.status ?? ""));
    if (finished.length === hashes.length) return finished;

    const health = await this.relayer.health();
    for (const [hash, operation] of await ask(hashes.filter((each) => !finished.includes(each)))) {
      if (operation.status !== before.get(hash)?.status) continue;
      this.tally.overdueAnswers++;
      const silence = silenceOf(operation, health);
      if (silence !== undefined) this.failures.set(hash, `${hash} is overdue, but it ${silence}`);
    }
    return finished;
  }
}
