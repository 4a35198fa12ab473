export interface TranscriptLine {
  /** Empty on a line of output, and on a line of input that is written without one. */
  readonly prompt: string;
  readonly text: string;
}

/** A command and what follows it. Lines before the first prompt make a step with no input. */
export interface Step {
  /** Counted from 1 at the block's first line. */
  readonly line: number;
  readonly input: TranscriptLine[];
  readonly output: string[];
}
