// Makes locks and environments. What several posts have in common is made once.
import path from "node:path";
import type { Project } from "../../base/model/project.ts";
import type { Interpreter } from "../../base/model/runner.ts";
import { holdsCredential, withoutLogins } from "../../base/text/credentials.ts";
import { environmentOf, interpreterOf } from "../../snippets/packages/environments.ts";
import type { List } from "../../snippets/packages/lists.ts";
import { namesOf } from "../../snippets/packages/locks.ts";
import { type Files, type Order, Refusal } from "../../snippets/packages/manager.ts";
import { isWhole, seal } from "./seal.ts";
import { inWorkshop, type Job } from "./workshop.ts";

const CONFLICT = /^(<{7}|>{7}) /m;

export interface Observer {
  /** A step has begun. */
  begin(step: string): void;
  /** The latest line of a tool. */
  listen(line: string): void;
  warn(list: List, message: string, remedy: string): void;
}

export class Installer {
  readonly #project: Project;
  readonly #observer: Observer;
  readonly #locks: Map<string, Promise<Files>> = new Map();
  readonly #environments: Map<string, Promise<void>> = new Map();
  /** How many environments it had to make. */
  madeCount: number = 0;

  constructor(project: Project, observer: Observer) {
    this.#project = project;
    this.#observer = observer;
  }

  /** A lock for the list, with its manifest. It keeps the versions of `old` where it can. */
  async resolve(list: List, old: Files = {}): Promise<Files> {
    const { manifest } = this.#vetted(list, old);
    const key = JSON.stringify([list.ecosystem.name, manifest, old]);
    const lock = this.#locks.get(key) ?? this.#resolve(list, manifest, old);
    this.#locks.set(key, lock);
    return lock;
  }

  /** Gives the environment's folder. */
  async install(list: List, lock: Files): Promise<string> {
    this.#vetted(list, lock);
    const job = await this.#jobFor(list);
    const folder = environmentOf(list, lock, job.interpreter, this.#project);
    const made = this.#environments.get(folder) ?? this.#make(job, lock, folder);
    this.#environments.set(folder, made);
    await made;
    return folder;
  }

  /** Nothing reaches a tool but through here. */
  #vetted({ order, manager }: List, lock: Files): Order {
    if (order instanceof Refusal) throw order;
    if (holdsCredential(order.manifest))
      throw new Refusal(
        "An address in its manifest holds a password or a token",
        `Remove it, and keep it in your own settings for ${manager.tool}.`,
      );
    const conflicted = Object.keys(lock).find((name) => CONFLICT.test(lock[name] ?? ""));
    if (conflicted)
      throw new Refusal(
        `Its ${conflicted} has a merge conflict`,
        'Take one side whole, as with "git checkout --theirs", and install again.',
      );
    if (!this.#project.settings.sandbox) return order;
    const inLock = Object.keys(lock).length > 0 ? manager.foreignIn(lock) : [];
    const [foreign] = [...order.foreign, ...inLock];
    if (foreign === undefined) return order;
    throw new Refusal(
      `With "sandbox: true", packages come only from ${manager.tool}'s registry, and ${order.foreign.length > 0 ? "this" : "this part of its lock"} could lead elsewhere`,
      `Give only names and versions. A mirror or another registry belongs in your own settings for ${manager.tool}.`,
      foreign,
    );
  }

  async #jobFor(list: List): Promise<Job> {
    const interpreter: Interpreter | string = await interpreterOf(list.ecosystem, this.#project);
    if (typeof interpreter === "string")
      throw new Refusal(
        `Its ${list.ecosystem.name} packages need ${interpreter}, which is not installed`,
        `Install ${interpreter}, so that it is on your PATH.`,
      );
    const { listen, warn } = this.#observer;
    return {
      list,
      interpreter,
      project: this.#project,
      listen,
      warn: (message, remedy) => warn(list, message, remedy),
    };
  }

  async #resolve(list: List, manifest: string, old: Files): Promise<Files> {
    const { manager, ecosystem, post } = list;
    const job = await this.#jobFor(list);
    const lock = await inWorkshop(
      job,
      { ...old, [manager.manifest]: manifest },
      async (workshop) => {
        this.#observer.begin(`Resolving the ${ecosystem.name} packages of ${post.file}`);
        await manager.resolve(workshop, old[manager.manifest]);
        const files = manager.locks.map((name) => [name, withoutLogins(workshop.read(name) ?? "")]);
        return { ...Object.fromEntries(files), [manager.manifest]: manifest };
      },
    );
    const secret = namesOf(manager).find((name) => holdsCredential(lock[name]));
    if (!secret) return lock;
    throw new Refusal(
      `${manager.tool} wrote an address with a token into ${secret}, so the lock was not kept`,
      `Give ${manager.tool} the token in its own settings, and not in an address.`,
    );
  }

  async #make(job: Job, lock: Files, folder: string): Promise<void> {
    if (isWhole(folder)) return;
    const { manager, ecosystem, post } = job.list;
    await inWorkshop(job, lock, async (workshop, finish) => {
      this.#observer.begin(`Installing the ${ecosystem.name} packages of ${post.file}`);
      await manager.fetch(workshop, this.#project.settings.sandbox);
      finish();
      seal(workshop.folder, path.resolve(folder));
    });
    this.madeCount++;
  }
}
