/** How far Goliath's mirror, which answers every read, has followed consensus. Its timers keep no process alive. */
export class Mirror {
  private readonly timers = new Set<NodeJS.Timeout>();
  private readonly waiters = new Set<{ block: bigint; wake: () => void }>();

  constructor(
    /** The newest block that it shows. */
    public head: bigint,
    private readonly lagMs: number,
  ) {}

  /** Takes note that consensus has just reached `block`. */
  follow(block: bigint): void {
    if (this.lagMs === 0) return this.show(block);
    const timer = setTimeout(() => {
      this.timers.delete(timer);
      this.show(block);
    }, this.lagMs).unref();
    this.timers.add(timer);
  }

  /** Goes straight to `block`, which may be an older one, and ends every wait. */
  jumpTo(block: bigint): void {
    for (const timer of this.timers) clearTimeout(timer);
    this.timers.clear();
    this.head = block;
    for (const { wake } of this.waiters) wake();
    this.waiters.clear();
  }

  /** Resolves when the mirror shows `block`, or jumps. */
  reaches(block: bigint): Promise<void> {
    return new Promise((wake) => (block <= this.head ? wake() : this.waiters.add({ block, wake })));
  }

  private show(block: bigint): void {
    this.head = block;
    for (const waiter of this.waiters) if (waiter.block <= block && this.waiters.delete(waiter)) waiter.wake();
  }
}
