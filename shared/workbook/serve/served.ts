import { Cannot } from "../../checker/cannot.ts";
import { type Cluster, useCluster } from "../../checker/postgres/cluster.ts";
import type { Step } from "../../checker/steps.ts";
import type { Subject } from "../../checker/subject/subject.ts";
import type { Guide } from "../../wire/inspector/inspector.ts";
import { type FrontDoor, openFrontDoor } from "./front-door.ts";
import { LiveServer, liveSpares } from "./live-server.ts";
import { needsOf } from "./needs.ts";

/** What `npm run step` keeps running: each copy of the server, its port, and their database. */
export class Served {
  #cluster?: Cluster;
  #copies: { server: LiveServer; door: FrontDoor; sidePorts: Promise<number>[] }[] = [];
  #databaseUrl?: string;
  #env: Record<string, string> = {};

  get ports(): number[] {
    return this.#copies.map(({ door }) => door.port);
  }

  /** Only a throwaway database that this step uses can be restarted. */
  get restartDatabase(): Cluster["restart"] {
    return this.#env.DATABASE_URL ? this.#cluster?.restart : undefined;
  }

  guideBy(guide: Guide): void {
    this.#copies[0].door.guideBy(guide);
  }

  /**
   * Where two people on one page find the step. Each has a port, so their pages share no storage,
   * and cannot read the page around them. Where there are two servers, each person has one.
   */
  people(step: Step): Promise<{ origin: string; path: string }[]> {
    const people = needsOf(step).pages.map(async (path, index) => {
      const { door, sidePorts } = this.#copies[index] ?? this.#copies[0];
      sidePorts[index] ??= door.openSidePort();
      return { origin: `http://localhost:${await sidePorts[index]}`, path };
    });
    return Promise.all(people);
  }

  /** Makes ready what the step needs, and no other server. Throws `Cannot` if it cannot be had. */
  async prepare(step: Step): Promise<void> {
    const needs = needsOf(step);
    if (needs.postgres) this.#databaseUrl ??= await this.#openDatabase();
    this.#env = needs.postgres ? { DATABASE_URL: `${this.#databaseUrl}` } : {};
    for (const { server, door } of this.#copies.splice(needs.servers))
      await Promise.all([server.stop(), door.close()]);
    for (const { door } of this.#copies) door.beginAnew();
    while (this.#copies.length < needs.servers) {
      const server = new LiveServer();
      const door = await openFrontDoor(server, this.ports.at(-1));
      this.#copies.push({ server, door, sidePorts: [] });
    }
  }

  restart({ servers: [{ entry }], root }: Subject): void {
    for (const { server, door } of this.#copies) {
      const label = this.#copies.length > 1 ? `[${door.port}] ` : "";
      void server.restart({ entry, root }, door.port, { env: this.#env, label });
      door.serverChanged();
    }
  }

  /** Waits for the servers that are starting, and says whether one of them could not. */
  async didNotStart(): Promise<boolean> {
    await Promise.all(this.#copies.map(({ server }) => server.port));
    return this.#copies.some(({ server }) => server.didNotStart);
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#copies.map(({ server }) => server.stop()), liveSpares.close()]);
    await this.#cluster?.stop();
  }

  async #openDatabase(): Promise<string> {
    this.#cluster = useCluster();
    try {
      const url = await this.#cluster.url;
      // Only a step with a database waits for its package to load.
      const { connectTo } = await import("../../checker/postgres/schema.ts");
      const { refuseForeignSchema } = await import("../../chat/service/postgres-parts.ts");
      const database = await connectTo(url);
      await refuseForeignSchema(database)
        .catch(({ message }) => Promise.reject(new Cannot(message)))
        .finally(() => database.close());
      return url;
    } catch (error) {
      await this.#cluster.stop();
      this.#cluster = undefined;
      throw error;
    }
  }
}
