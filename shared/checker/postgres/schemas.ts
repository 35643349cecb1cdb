import type { Postgres } from "../../chat/service/postgres.ts";
import { type Cluster, useCluster } from "./cluster.ts";
import { connectTo, createSchema, type Schema } from "./schema.ts";

/** Gives out empty schemas. A cluster takes a second to make, so one serves until `close`. */
export class Schemas {
  #cluster?: Cluster;
  #database?: Promise<Postgres>;
  #dropping: Promise<unknown>[] = [];

  /** Throws `Cannot` without PostgreSQL. */
  async create(): Promise<Schema> {
    try {
      this.#cluster ??= useCluster();
      this.#database ??= this.#cluster.url.then(connectTo);
      return await createSchema(await this.#database);
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  /** No verdict waits for this, but `close` does. */
  dropSoon(schema: Schema): void {
    this.#dropping = [Promise.allSettled([...this.#dropping, schema.drop()])];
  }

  async close(): Promise<void> {
    const [cluster, database] = [this.#cluster, this.#database];
    [this.#cluster, this.#database] = [undefined, undefined];
    await Promise.all(this.#dropping);
    await (await database?.catch(() => undefined))?.close();
    await cluster?.stop();
  }
}
