import * as Reactivity from "@effect/experimental/Reactivity"
import * as SqliteClient from "@effect/sql-sqlite-node/SqliteClient"
import type { Connection as Driver } from "@effect/sql/SqlConnection"
import { SqlError } from "@effect/sql/SqlError"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Runtime from "effect/Runtime"
import * as RuntimeFlags from "effect/RuntimeFlags"
import * as Scope from "effect/Scope"
import { messageOf } from "./faults.js"

/**
 * The text under which each of our statements is in the driver's cache. It is never one of the app's, whose entry
 * could be half made. The cache also remembers a failure to prepare, so after one the statement gets a new text.
 */
const spellings = new Map<string, string>()
let spelled = 0

const respell = (sql: string): string => {
  const spelling = `/* spillway ${spelled++} */ ${sql}`
  spellings.set(sql, spelling)
  return spelling
}

const causeOf = (failure: unknown): unknown => (failure instanceof SqlError ? failure.cause : failure)

/** Each statement is a fiber. Left out of Effect's fiber metrics, it is quicker and does not swamp the app's own. */
const runStatement = /* @__PURE__ */ Runtime.runSyncExit(
  /* @__PURE__ */ Runtime.disableRuntimeFlag(Runtime.defaultRuntime, RuntimeFlags.RuntimeMetrics)
)

const runNow = <A>(effect: Effect.Effect<A, SqlError>): A => {
  const exit = Effect.runSyncExit(effect)
  if (exit._tag === "Success") return exit.value
  throw causeOf(Cause.squash(exit.cause))
}

/**
 * The driver's connection as the synchronous thing that it is underneath. A transaction made of these calls cannot be
 * interrupted, and no other fiber's statement can land in the middle of it. They throw SQLite's own errors.
 */
export class Connection {
  constructor(
    private readonly driver: Driver,
    readonly close: () => void = () => {}
  ) {}

  /** Runs a statement from a fixed set, preparing it only once. */
  run<Row = never>(sql: string, ...params: ReadonlyArray<string | number>): ReadonlyArray<Row> {
    const exit = runStatement(this.driver.execute(spellings.get(sql) ?? respell(sql), params, undefined))
    if (exit._tag === "Success") return exit.value
    const failure = Cause.squash(exit.cause)
    if (messageOf(failure).startsWith("Failed to prepare")) respell(sql)
    throw causeOf(failure)
  }

  /** Runs a pragma and gives its first row. SQLite acts on most as it prepares them, so they bypass the cache. */
  pragma(text: string): Readonly<Record<string, unknown>> {
    return runNow(this.driver.executeUnprepared(`PRAGMA ${text}`, [], undefined))[0] ?? {}
  }

  /** The database's absolute path with links resolved, which is the same for every process. `""` if it has none. */
  path(): string {
    return String(this.pragma("database_list").file)
  }

  /** The driver does not say, but SQLite refuses to begin a second transaction. This takes no lock. */
  isInTransaction(): boolean {
    try {
      this.run("BEGIN")
    } catch (cause) {
      if (messageOf(cause).includes("within a transaction")) return true
      throw cause
    }
    this.run("COMMIT")
    return false
  }
}

/** Opens a connection that never waits for a lock. Opening changes nothing in an existing file. */
export const connect = (filename: string, readonly = false): Connection => {
  const scope = Effect.runSync(Scope.make())
  const driver = SqliteClient.make({ filename, readonly, disableWAL: true }).pipe(
    Effect.flatMap((client) => client.reserve),
    Effect.provideServiceEffect(Reactivity.Reactivity, Reactivity.make),
    Scope.extend(scope),
    runNow
  )
  const connection = new Connection(driver, () => Effect.runSync(Scope.close(scope, Exit.void)))
  connection.pragma("busy_timeout = 0")
  return connection
}
