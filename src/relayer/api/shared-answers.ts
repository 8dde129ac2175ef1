/** Gives everyone who asks the same thing at about the same time one answer, so that a crowd costs what one viewer does. */
export class SharedAnswers<Answer> {
  private readonly answers = new Map<string, Promise<Answer>>();

  /** @param keepMs How long an answer, or a failure, is kept once it has come. */
  constructor(private readonly keepMs: number) {}

  get(question: string, work: () => Promise<Answer>): Promise<Answer> {
    const known = this.answers.get(question);
    if (known) return known;
    const answer = work().finally(() => setTimeout(() => this.answers.delete(question), this.keepMs).unref());
    this.answers.set(question, answer);
    return answer;
  }
}
