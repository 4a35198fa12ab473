// What a transcript asks of the prompt at which its commands run.
import type { Step } from "../../../base/languages/step.ts";
import type { Outcome } from "../../../base/model/outcome.ts";

/** The lines of claims and errors count from the command's first. */
export interface StepResult extends Outcome {
  /** What the command printed, in the form in which a transcript states it. */
  readonly output: string;
  /** Other forms that are as good, such as one without the `undefined` that a console adds. */
  readonly alternatives?: readonly string[];
  /** The step's own output lines, if they need adjusting before they are compared. */
  readonly stated?: readonly string[];
  /** Something went wrong on the way, which `--update` must not record. */
  readonly hasFailed?: boolean;
  /** The transcript itself says not to run it. */
  readonly isSkipped?: boolean;
  /** The command goes on at the next prompt. */
  readonly isUnfinished?: boolean;
}

export interface Console {
  run(command: string, step: Step, next: Step | undefined): Promise<StepResult>;
  comparable?(text: string): string;
  /** Takes out of a stated line what a reader's own version of the program would not print. */
  asStated?(line: string): string;
  /** It prints an error and goes on, so a transcript can show one. */
  readonly showsErrors?: boolean;
  /** It shows values, whose layout and quotes differ between its versions. */
  readonly showsValues?: boolean;
}
