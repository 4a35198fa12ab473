// As much of the sqlite3 shell as shows rows: its list and column modes, and headers.

export type Row = readonly (string | null)[];

export class Display {
  #isColumns: boolean = false;
  #hasHeaders: boolean | undefined;
  #nothing: string = "";

  /** It throws for any other dot command. */
  obey(command: string): void {
    const [name = "", value = ""] = command.trim().split(/\s+/);
    if (name === ".mode" && /^(list|col(umns?)?)$/.test(value)) this.#isColumns = value !== "list";
    else if (/^\.headers?$/.test(name)) this.#hasHeaders = /^(on|yes|1)$/i.test(value);
    else if (name === ".nullvalue") this.#nothing = value.replace(/^(["'])(.*)\1$/, "$2");
    else
      throw new Error(
        `${command.trim()} is a command of the sqlite3 shell, which the browser lacks`,
      );
    if (name === ".mode" && this.#isColumns) this.#hasHeaders ??= true;
  }

  show(names: readonly string[], rows: readonly Row[]): string {
    if (rows.length === 0) return "";
    const cells = rows.map((row) => row.map((cell) => cell ?? this.#nothing));
    if (!this.#isColumns)
      return [...(this.#hasHeaders ? [names] : []), ...cells]
        .map((row) => `${row.join("|")}\n`)
        .join("");
    const widths = names.map((name, column) =>
      cells.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), name.length),
    );
    const head = this.#hasHeaders ? [names, widths.map((width) => "-".repeat(width))] : [];
    return [...head, ...cells]
      .map((row) => `${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("  ")}\n`)
      .join("");
  }
}
