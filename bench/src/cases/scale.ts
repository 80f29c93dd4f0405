import { MemoryStore } from "@spillway/core"
import { Effect, Fiber } from "effect"
import { RateLimiterMemory } from "rate-limiter-flexible"
import { againstPeers, type Case, type Contestant } from "../case.js"
import { expectCount, heapBytes, limiterOn, loop, PLENTY, secondsOf } from "../measure.js"

const FEW_ROUNDS = { warmUp: 1, measured: 3 }
const MILLION = 1_000_000

const counters =
  (count: number): Contestant =>
  () =>
    Effect.succeed(() =>
      Effect.gen(function* () {
        const limiter = yield* limiterOn(MemoryStore.layer, [
          { name: "api", by: "identifier", limits: [{ limit: 100, per: "day" }] }
        ])
        const visit = (index: number) => limiter.acquire({ resource: "api", identifier: `customer-${index % count}` })
        const before = yield* heapBytes
        yield* loop(count, visit)
        const bytes = ((yield* heapBytes) - before) / count
        const seconds = yield* secondsOf(loop(MILLION, visit))
        yield* expectCount("counters", (yield* limiter.stats).counters, count)
        return { value: bytes, "µs a call": (seconds / MILLION) * 1e6 }
      }).pipe(Effect.scoped)
    )

const flexibleCounters: Contestant = () =>
  Effect.succeed(() =>
    Effect.gen(function* () {
      const limiter = new RateLimiterMemory({ points: 100, duration: 86_400 })
      const forAll = (each: (key: string) => Promise<unknown>): Effect.Effect<void> =>
        loop(MILLION, (index) => Effect.promise(() => each(`customer-${index}`)))
      const before = yield* heapBytes
      yield* forAll((key) => limiter.consume(key))
      const bytes = ((yield* heapBytes) - before) / MILLION
      const seconds = yield* secondsOf(forAll((key) => limiter.consume(key)))
      yield* expectCount("used", (yield* Effect.promise(() => limiter.get("customer-7")))?.consumedPoints, 2)
      // Its timers would otherwise keep every counter for the next round.
      yield* forAll((key) => limiter.delete(key))
      return { value: bytes, "µs a call": (seconds / MILLION) * 1e6 }
    })
  )

/** What finding and replacing one record among many costs on this machine, with no limiter around it. */
const plainMap =
  (count: number): Contestant =>
  () =>
    Effect.succeed(() =>
      Effect.gen(function* () {
        const records = new Map<string, { readonly used: number }>()
        const visitAll = (visits: number): void => {
          for (let index = 0; index < visits; index++) {
            const key = `customer-${index % count}`
            records.set(key, { used: (records.get(key)?.used ?? 0) + 1 })
          }
        }
        const before = yield* heapBytes
        visitAll(count)
        const bytes = ((yield* heapBytes) - before) / count
        const seconds = yield* secondsOf(Effect.sync(() => visitAll(MILLION)))
        yield* expectCount("used", records.get("customer-7")?.used, 1 + MILLION / count)
        return { value: bytes, "µs a call": (seconds / MILLION) * 1e6 }
      })
    )

const waiters =
  (count: number): Contestant =>
  () =>
    Effect.succeed(() =>
      Effect.gen(function* () {
        const resource = (limit: number) =>
          ({ name: "api", strategy: "BlockWithQueue", limits: [{ limit, per: "day" }] }) as const
        const limiter = yield* limiterOn(MemoryStore.layer, [resource(1)])
        yield* limiter.acquire({ resource: "api" })
        let inOrder = 0
        const fibers: Array<Fiber.RuntimeFiber<unknown, unknown>> = []
        const waiter = (index: number) =>
          Effect.map(limiter.acquire({ resource: "api" }), () => inOrder === index && inOrder++)
        const before = yield* heapBytes
        const joining = yield* secondsOf(
          Effect.sync(() => {
            for (let index = 0; index < count; index++) fibers.push(Effect.runFork(waiter(index)))
          })
        )
        yield* expectCount("waiting", (yield* limiter.stats).waiting, count)
        const bytes = ((yield* heapBytes) - before) / count
        const leaving = yield* secondsOf(
          Effect.zipRight(limiter.register(resource(PLENTY)), Fiber.join(fibers.at(-1)!))
        )
        yield* expectCount("served in order", inOrder, count)
        return { value: ((joining + leaving) / count) * 1e6, "bytes a waiter, with its fiber": bytes }
      }).pipe(Effect.scoped)
    )

const CHURN = { seconds: 180, phases: 6 }

const churn: Contestant = () =>
  Effect.map(
    limiterOn(MemoryStore.layer, [
      { name: "api", by: "identifier", limits: [{ limit: 5, per: "second", algorithm: "SlidingWindow" }] }
    ]),
    (limiter) => () =>
      Effect.gen(function* () {
        const phases: Array<{ readonly micros: number; readonly heap: number }> = []
        let calls = 0
        while (phases.length < CHURN.phases) {
          const from = calls
          let busy = 0
          // A steady 50,000 new identifiers a second, so that the number of live counters is the same throughout.
          for (let tick = 0; tick < (CHURN.seconds / CHURN.phases) * 10; tick++) {
            const seconds = yield* secondsOf(
              loop(5_000, () => limiter.acquire({ resource: "api", identifier: `visitor-${calls++}` }))
            )
            busy += seconds
            yield* Effect.sleep(Math.max(100 - seconds * 1_000, 0))
          }
          phases.push({ micros: (busy / (calls - from)) * 1e6, heap: (yield* heapBytes) / 1e6 })
        }
        yield* expectCount("allowed", (yield* limiter.stats).allowed, calls)
        const [first, last] = [phases[0]!, phases.at(-1)!]
        return {
          value: last.heap,
          "heap MB at first": first.heap,
          "µs a call at first": first.micros,
          "µs a call at last": last.micros,
          identifiers: calls
        }
      })
  )

const heapContestants = {
  Spillway: counters(MILLION),
  "Spillway, at 100,000": counters(100_000),
  "rate-limiter-flexible": flexibleCounters,
  "no limiter: a Map": plainMap(MILLION),
  "no limiter: a Map, at 100,000": plainMap(100_000)
}

/** The cases that show how cost grows with size. */
export const scaleCases: ReadonlyArray<Case> = [
  {
    id: "heap",
    title: "Heap for each live counter, at a million",
    unit: "bytes",
    lowerIsBetter: true,
    rounds: FEW_ROUNDS,
    contestants: heapContestants,
    ratios: [againstPeers("Counters in the same heap", heapContestants)]
  },
  {
    id: "waiters",
    title: "Joining and leaving one line",
    unit: "µs a waiter",
    lowerIsBetter: true,
    rounds: FEW_ROUNDS,
    contestants: { "100,000 waiters": waiters(100_000), "10,000 waiters": waiters(10_000) },
    ratios: [{ label: "100,000 waiters against 10,000", of: "100,000 waiters", against: ["10,000 waiters"] }]
  },
  {
    id: "churn",
    title: `${CHURN.seconds} seconds of identifiers that are used once`,
    unit: "heap MB at last",
    rounds: { warmUp: 0, measured: 1 },
    contestants: { Spillway: churn },
    ratios: []
  }
]
