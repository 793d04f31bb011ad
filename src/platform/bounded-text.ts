/** Collects text up to a limit. Beyond it the middle is dropped: causes are at the start, and verdicts at the end. */
export class BoundedText {
  private readonly half: number;
  private head = '';
  private tail = '';
  private total = 0;

  constructor(limit: number) {
    this.half = limit / 2;
  }

  add(text: string): void {
    const room = this.half - this.head.length;
    this.total += text.length;
    this.head += text.slice(0, room);
    this.tail += text.slice(room);
    if (this.tail.length > 2 * this.half) this.tail = this.tail.slice(-this.half);
  }

  toString(): string {
    const tail = this.tail.slice(-this.half);
    const dropped = this.total - this.head.length - tail.length;
    return dropped > 0 ? `${this.head}\n[${dropped} characters left out]\n${tail}` : this.head + tail;
  }
}
