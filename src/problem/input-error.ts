export interface Place {
  /** Both count from 1. */
  line: number;
  column: number;
  /** The offending line, shortened when it is long. */
  excerpt: string;
}

/** A fault in something that the user supplied. It is shown without a stack trace. */
export class InputError extends Error {
  constructor(
    readonly reason: string,
    readonly file?: string,
    readonly place?: Place,
  ) {
    const where = [file, place?.line, place?.column].filter((part) => part !== undefined).join(":");
    super(where ? `${where}: ${reason}` : reason);
    this.name = "InputError";
  }
}
