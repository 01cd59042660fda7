import { objectToken, createContainer } from 'callwire';
import { transactions } from 'callwire/context';

/**
 * A table in memory, with PostgreSQL's rules for savepoints. Each statement waits for `pause`
 * before it takes effect, and `failing` holds the statements that throw, once each.
 */
export class Database {
  committed = [];
  statements = [];
  failing = [];
  open = 0;
  pause = () => undefined;

  async insert(row) {
    await this.pause();
    this.committed.push(row);
  }

  async transaction(work) {
    const tx = new Transaction(this);
    await tx.execute('begin');
    this.open++;
    try {
      const result = await work(tx);
      await tx.execute('commit');
      this.committed.push(...tx.rows);
      return result;
    } catch (error) {
      await tx.execute('rollback');
      throw error;
    } finally {
      tx.isOver = true;
      this.open--;
    }
  }
}

class Transaction {
  rows = [];
  isOver = false;
  #savepoints = [];
  #database;

  constructor(database) {
    this.#database = database;
  }

  async insert(row) {
    if (this.isOver) throw new Error(`${row} came after the end of its transaction`);
    this.rows.push(row);
  }

  async execute(sql) {
    const { statements, failing, pause } = this.#database;
    statements.push(sql);
    await pause();
    if (this.isOver) throw new Error(`${sql} came after the end of its transaction`);
    if (failing.includes(sql)) throw new Error(`${failing.splice(failing.indexOf(sql), 1)} failed`);

    const [, command, name] = /^(.*)savepoint (\w+)$/.exec(sql) ?? [];
    if (command === undefined) return;
    if (command === '') return void this.#savepoints.push({ name, length: this.rows.length });
    const place = this.#savepoints.findLastIndex((each) => each.name === name);
    if (place < 0) throw new Error(`There is no savepoint ${name}`);
    if (command === 'rollback to ') this.rows.length = this.#savepoints[place].length;
    this.#savepoints.length = command === 'release ' ? place : place + 1;
  }

  /** Nests as drizzle does, with one name for each depth and no care for siblings. */
  async transaction(work) {
    const name = `sp${this.#savepoints.length}`;
    await this.execute(`savepoint ${name}`);
    try {
      const result = await work(this);
      await this.execute(`release savepoint ${name}`);
      return result;
    } catch (error) {
      await this.execute(`rollback to savepoint ${name}`);
      await this.execute(`release savepoint ${name}`);
      throw error;
    }
  }
}

export const WITH_SQL = { savepoints: (tx, sql) => tx.execute(sql) };

/** A container over a new database, with the four tokens resolved, as a singleton would hold them. */
export function wired(options = {}, begin = (db, work) => db.transaction(work)) {
  const database = new Database();
  const Db = objectToken('db');
  const tokens = transactions(Db, begin, options);
  const app = createContainer().register(Db, database);
  return {
    ...tokens,
    app,
    Db,
    database,
    db: app.resolve(Db),
    atomically: app.resolve(tokens.Atomically),
    independently: app.resolve(tokens.Independently),
    afterCommit: app.resolve(tokens.AfterCommit),
    onRollback: app.resolve(tokens.OnRollback),
  };
}
