import type { Counter, InvalidConfig, Store, StoreError } from "@spillway/core"
import * as Effect from "effect/Effect"
import * as Runtime from "effect/Runtime"
import type * as Scope from "effect/Scope"
import type { Result } from "./batch.js"
import { type Client, Connection, type Source } from "./connection.js"
import { storeError } from "./errors.js"
import { Keyspace } from "./keyspace.js"
import { type ClientOptions, invalid } from "./options.js"
import { Runner } from "./runner.js"
import { primariesOf, Scanner } from "./scanner.js"
import { slotOf } from "./slots.js"
import { spread } from "./spread.js"

const DEFAULT_PREFIX = "spillway:"

/** Small enough that a busy process prepares one batch while the server works on another. */
const BATCH_SIZE = 128
const CONCURRENCY = 16

/** The first policy among the primaries that evicts keys. `INFO` tells it even where `CONFIG` is switched off. */
const evictionPolicyOf = async (client: Client): Promise<string | undefined> => {
  const reports = await Promise.all(primariesOf(client).map((primary) => primary.info("memory")))
  return /^maxmemory_policy:(?!noeviction)(\S+)/m.exec(reports.join("\n"))?.[1]
}

/** Gives a function that warns, once, if a client's server may evict counters. */
const evictionWarner = (store: string): Effect.Effect<(client: Client) => void> =>
  Effect.map(Effect.runtime(), (runtime) => {
    let isChecked = false
    const warn = (policy: string | undefined): void => {
      if (isChecked) return
      isChecked = true
      if (policy === undefined) return
      const risk = "When memory runs short it may drop counters, and calls then pass their limits"
      Runtime.runFork(runtime)(
        Effect.logWarning(`The store, ${store}, has maxmemory-policy ${policy}. ${risk}. Set it to noeviction.`)
      )
    }
    return (client) => void (isChecked || evictionPolicyOf(client).then(warn, () => {}))
  })

/** Makes the store. It does not wait for a connection. */
export const makeStore = (
  source: Source,
  { clock = "server", prefix = DEFAULT_PREFIX }: ClientOptions
): Effect.Effect<Store.Service, InvalidConfig, Scope.Scope> =>
  Effect.gen(function* () {
    if (source.isCluster && !/^[^{]*(?:$|\{[^}]+\})/.test(source.keyPrefix + prefix)) {
      return yield* invalid("prefix", "must hold a whole hash tag, such as {limits}, or no { at all")
    }
    const { name } = source
    const effectClock = yield* Effect.clock
    const now = clock === "effect" ? (): number => Math.floor(effectClock.unsafeCurrentTimeMillis()) : undefined
    const onReady = yield* evictionWarner(name)
    const connection = yield* Effect.acquireRelease(
      Effect.sync(() => new Connection(source, onReady)),
      (opened) => Effect.sync(() => opened.close())
    )
    const keyspace = new Keyspace(prefix, source.keyPrefix)
    const runner = new Runner(name, connection, keyspace, now)
    const scanner = new Scanner(connection, keyspace, now)

    const run = (steps: ReadonlyArray<Counter.Step>, slot?: number): Promise<Array<Result>> =>
      runner.run(steps, slot).catch((error) => Promise.reject(storeError(name, error)))
    const slots = { run, slotOf: (key: Counter.Key): number => slotOf(keyspace.inFull(keyspace.nameOf(key))) }
    const scanning = <A>(scan: (signal: AbortSignal) => Promise<A>): Effect.Effect<A, StoreError> =>
      Effect.tryPromise({ try: scan, catch: (error) => storeError(name, error) })

    return {
      name,
      batchSize: BATCH_SIZE,
      concurrency: CONCURRENCY,
      apply: (steps) =>
        Effect.suspend(() => {
          // What a fiber is resumed with outlasts V8's young collections, so the results go around it.
          let results: ReadonlyArray<Result> = []
          const answered = Effect.async<void, StoreError>((resume) => {
            const answer = source.isCluster ? spread(steps, slots) : run(steps)
            answer.then(
              (value) => ((results = value), resume(Effect.void)),
              (error: StoreError) => resume(Effect.fail(error))
            )
          })
          return Effect.map(answered, () => results)
        }),
      keys: ({ cursor, resource, size }) => scanning(() => scanner.page(resource, size, cursor)),
      clear: (target) => scanning((signal) => scanner.clear(target, signal)),
      count: scanning((signal) => scanner.count(signal))
    }
  })
