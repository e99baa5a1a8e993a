/** Without frames, a track's rows are taken as consecutive. This watches for signs that they are not. */
export class RowOrder {
  private track: string | undefined;
  private line = 0;
  private skippedLine: number | undefined;
  private resumedLine: number | undefined;

  see(track: string, line: number, isKnown: boolean): void {
    if (track === this.track && line > this.line + 1) this.skippedLine ??= this.line + 1;
    if (track !== this.track && isKnown) this.resumedLine ??= line;
    this.track = track;
    this.line = line;
  }

  warnings(): string[] {
    const doubts = [
      this.skippedLine && `empty rows were skipped inside a track, first on line ${this.skippedLine}`,
      this.resumedLine && `a track resumes after another, first on line ${this.resumedLine}`,
    ];
    const remedy = "Its rows were joined as consecutive frames; if they are not, add a frame column.";
    return doubts.filter(Boolean).map((doubt) => `${doubt}. ${remedy}`);
  }
}
